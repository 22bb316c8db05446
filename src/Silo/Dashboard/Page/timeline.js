const TIMELINE = { left: 110, right: 36, lane: 20, bar: 12 };

const BATCH_KINDS = { added: ["series5", "adds tunnels"], moved: ["series4", "moves traffic"], removed: ["series6", "removes tunnels"] };

view("update-legend", () => [], () => [...Object.values(BATCH_KINDS), ["series3", "fails"]].map(([style, text]) =>
    legendKey(svg("rect", { class: `bar ${style}`, x: 14, width: 12, height: 12 }), text)));

view("update", () => [feeds.update.value, sizeOf("update")], () => {
    const update = feeds.update.value;
    if (!update) {
        return [note("This controller has not changed any switch yet.")];
    }

    // Room is left for the bar that scrolls the lanes.
    const width = Math.floor(sizeOf("update").width) - 16;
    const x = linearScale([0, update.elapsedMs], TIMELINE.left, width - TIMELINE.right, Math.max(2, width / 120));
    const batches = update.switches.flatMap(lane => lane.batches);
    const operations = batches.reduce((sum, batch) => sum + batch.added + batch.moved + batch.removed, 0);
    const general = [
        { name: "round", marks: update.phases.flatMap(phase => drawPhase(phase, x)) },
        { name: "hosts", marks: update.hosts.map(wait => drawSpan(wait, x, "bar series7", "Hosts take their new rates")) },
    ];
    const switches = update.switches.toSorted((a, b) => a.name.localeCompare(b.name))
        .map(({ name, batches: own }) => ({ name, marks: own.map(batch => drawBatch(batch, x)) }));

    return [
        html(
            "p",
            {},
            badge(update.state, update.state === "failed" ? "bad" : update.state === "finished" ? "" : "warn"),
            ` Round ${update.round} at ${formatTime(update.started)}, ${CAUSES[update.cause]}: ${plural(operations, "operation")} on `
                + `${plural(update.switches.length, "switch", "switches")} in ${formatDuration(update.elapsedMs)}.`),
        drawLanes(general, x, width),
        html("div", { class: "lanes", tabindex: 0, role: "group", "aria-label": "Switches" }, drawLanes(switches, x, width)),
        svg("svg", { width, height: 20, "aria-hidden": "true" }, ...x.ticks.map(tick =>
            svg("text", { class: "tick", x: x.at(tick), y: 14 }, tick > 0 ? formatDuration(tick) : "0"))),
    ];
});

/**
 * @param {{name: string, marks: Element[]}[]} lanes
 * @param {Scale} x
 * @param {number} width
 */
function drawLanes(lanes, x, width) {
    const height = lanes.length * TIMELINE.lane;
    return svg(
        "svg",
        { width, height },
        svg("g", {}, ...x.ticks.map(tick => svg("line", { class: "grid", x1: x.at(tick), x2: x.at(tick), y2: height }))),
        ...lanes.map(({ name, marks }, index) => svg(
            "g",
            { class: "lane", transform: `translate(0 ${index * TIMELINE.lane + (TIMELINE.lane - TIMELINE.bar) / 2})` },
            svg("text", { x: TIMELINE.left - 10, y: 10, "text-anchor": "end" }, shortened(name, 15), svg("title", {}, name)),
            ...marks)));
}

/**
 * @param {Span} span
 * @param {Scale} x
 * @param {string} style
 * @param {string} text
 */
function drawSpan({ startMs, endMs }, x, style, text) {
    return svg(
        "rect",
        { class: style, x: x.at(startMs), width: Math.max(2, x.at(endMs) - x.at(startMs) - 1), height: TIMELINE.bar, rx: 2 },
        svg("title", {}, `${text}, ${formatDuration(endMs - startMs)}`));
}

/**
 * @param {Update["phases"][number]} phase
 * @param {Scale} x
 */
function drawPhase(phase, x) {
    const [left, right] = [x.at(phase.startMs), x.at(phase.endMs)];
    const label = right - left > 46 ? [svg("text", { class: "value", x: (left + right) / 2, y: 10 }, phase.phase)] : [];
    return [drawSpan(phase, x, "phase", phase.phase), ...label];
}

/**
 * @param {Batch} batch
 * @param {Scale} x
 */
function drawBatch(batch, x) {
    const [style] = batch.error ? ["series3"] : BATCH_KINDS[batch.moved > 0 ? "moved" : batch.added > 0 ? "added" : "removed"];
    const parts = [`${batch.added} added`, `${batch.moved} moved`, `${batch.removed} removed`].filter(part => !part.startsWith("0"));
    const outcome = batch.error ? `; ${batch.error}` : batch.isAnswered ? "" : "; no answer yet";
    return drawSpan(batch, x, `bar ${style}${batch.isAnswered ? "" : " unanswered"}`, parts.join(", ") + outcome);
}
