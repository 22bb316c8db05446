/** @type {Record<string, string>} */
const CAUSES = {
    period: "on schedule",
    link: "after a link changed",
    intent: "after an operator's change",
    switch: "after a switch changed",
    demand: "for new demand",
    retry: "following up",
};

/** A takeover makes several routes unavailable at once, and silence makes all of them so. One sentence is enough. */
function currentTrouble() {
    return Object.values(feeds).find(feed => feed.trouble && feed.routeOf() !== null)?.trouble?.message;
}

view("status", () => [feeds.status.value, feeds.status.trouble], () => {
    const status = feeds.status.value;
    if (!status || feeds.status.trouble) {
        return feeds.status.trouble ? [badge("no answer", "bad")] : [];
    }
    const { silo, epoch, state } = status.controller;
    const mode = state !== "active" ? state : status.pause ? "paused" : status.shadow ? "shadow" : "active";
    return [
        badge(mode, mode === "active" ? "good" : "warn"),
        html("span", {}, "controller ", html("b", {}, silo ?? "none")),
        html("span", {}, "epoch ", html("b", {}, String(epoch))),
        html("span", {}, "round ", html("b", { id: "round" }, status.round.toLocaleString("en"))),
    ];
});

view("notices", () => [feeds.status.value, feeds.network.value, currentTrouble(), chosen.fault], () => {
    const [status, trouble] = [feeds.status.value, currentTrouble()];
    const notice = (/** @type {string} */ tone, /** @type {Content[]} */ ...text) => [html("p", { class: `notice ${tone}` }, ...text)];
    const pause = status?.pause;
    return [
        ...(trouble ? notice("bad", html("b", {}, "What you see may be out of date. "), trouble) : []),
        ...(chosen.fault ? notice("bad toast", chosen.fault, " ", button("dismiss", "", {}, "Dismiss")) : []),
        ...(pause
            ? notice(
                "warn",
                html("b", {}, `Paused by ${pause.by} at ${formatTime(pause.since)}${pause.reason ? `: ${pause.reason}` : ""}. `),
                "No switch or allocation changes, even for a failure, until ", html("code", {}, "swan resume"), ".")
            : []),
        ...(status?.shadow
            ? notice("warn", html("b", {}, "Shadow mode. "), "This is what the controller would do. It touches no switch and no grant.")
            : []),
    ];
});

actions.dismiss = () => (chosen.fault = null);

view("summary", () => [feeds.traffic.value, currentLinks(), feeds.rounds.value], () => {
    const [traffic, round] = [feeds.traffic.value, feeds.rounds.value?.at(-1)];
    const cables = currentLinks().flatMap(link => link.cables);
    const troubles = [...Map.groupBy(cables.filter(cable => cable.state !== "up"), cable => cable.state)];
    const directions = currentLinks().flatMap(link => link.directions);
    const capacityMbps = directions.reduce((sum, direction) => sum + direction.capacityMbps, 0);
    const loadMbps = directions.reduce((sum, direction) => sum + direction.loadMbps.total, 0);
    const full = currentLinks().filter(link => loadOf(link, "total") >= 0.99).length;
    const short = traffic?.services.filter(service => service.shortFlows > 0).length ?? 0;
    return [
        tile("Carried", traffic && formatRate(traffic.carriedMbps.total), `of ${formatRate(traffic?.demandMbps.total ?? 0)} asked for`),
        tile(
            "Demand met",
            traffic && formatShare(shareMet(traffic.carriedMbps.total, traffic.demandMbps.total)),
            short > 0 ? `${plural(short, "service falls", "services fall")} short` : "no service falls short"),
        tile("Capacity in use", traffic && formatShare(loadMbps / (capacityMbps || 1)), `${plural(full, "link is", "links are")} full`),
        tile(
            "Links in service",
            feeds.wires.value && `${cables.filter(cable => cable.state === "up").length} of ${cables.length}`,
            troubles.map(([state, alike]) => `${alike.length} ${state}`).join(", ") || "none down or drained"),
        tile("Last round", round && formatDuration(round.elapsedMs), round ? `at ${formatTime(round.time)}, ${CAUSES[round.cause]}` : ""),
    ];
});

/**
 * @param {string} title
 * @param {string | null | undefined} figure
 * @param {string} remark
 */
function tile(title, figure, remark) {
    const parts = [html("h2", {}, title), html("b", {}, figure ?? "–"), note(figure ? remark : "not known yet")];
    return html("div", { class: "card tile" }, ...parts);
}
