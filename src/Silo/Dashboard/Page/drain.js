// A drain is offered only together with what it would cost. An action's name is the kind, a space, and the link or switch.

const drainDialog = /** @type {HTMLDialogElement} */ (byId("drain"));

/** @param {string} subject */
function drainRoute(subject) {
    const [kind, ...words] = subject.split(" ");
    return { kind, name: words.join(" "), route: kind === "link" ? "drains/links" : "drains/switches" };
}

/**
 * The drain of a cable may go by the name of either direction.
 * @param {string} kind
 * @param {string} name
 */
function drainOf(kind, name) {
    const cableOf = (/** @type {Drain} */ drain) => feeds.wires.value?.find(wire => wire.name === drain.name)?.cable;
    return feeds.drains.value?.find(drain => drain.kind === kind && (kind === "link" ? cableOf(drain) : drain.name) === name);
}

actions.toggleDrain = subject => {
    const { kind, name, route } = drainRoute(subject);
    return drainOf(kind, name) ? change("DELETE", route, name) : offerDrain(subject);
};

/** @param {string} subject */
async function offerDrain(subject) {
    const { kind, name } = drainRoute(subject);
    const show = (/** @type {Content[]} */ body, /** @type {Element[]} */ ...buttons) => patch(drainDialog, [
        html("h2", { id: "drain-title" }, `Drain ${kind} ${name}?`),
        html("div", { role: "status" }, ...body),
        html("div", { class: "buttons" }, button("closeDrain", "", {}, "Cancel"), ...buttons),
    ]);

    // The silo stops working on a question whose caller has gone.
    const asking = new AbortController();
    drainDialog.addEventListener("close", () => asking.abort(), { once: true });
    show([note("Working out what it would cost…")]);
    drainDialog.showModal();
    const answer = await call(withQuery("whatif", { only: name }), { signal: asking.signal });
    if (asking.signal.aborted) {
        return;
    }
    if (typeof answer === "string") {
        show(describeCost(JSON.parse(answer)), button("drain", subject, { class: "primary" }, "Drain"));
    } else {
        const fault = html("p", { class: "fault" }, `The cost is not known. ${answer.message}`);
        show([fault], button("drain", subject, {}, "Drain all the same"));
    }
}

/** @param {WhatIf} answer */
function describeCost({ carriedMbps, failures: [{ lostAfterMbps, cutOff }] }) {
    const lossOf = (/** @type {keyof ClassRates} */ key) => (lostAfterMbps[key] > 1e-4 * carriedMbps.total ? lostAfterMbps[key] : 0);
    const waits = cutOff.length > 0 ? `It is the only way to ${cutOff.join(", ")}`
        : lossOf("interactive") > 0 ? "Interactive traffic would not fit" : null;
    const cost = lossOf("total") > 0
        ? `The network would carry ${formatRate(lossOf("total"))} less, of ${formatRate(carriedMbps.total)}.`
        : "The rest of the network can carry as much as now.";
    return [
        html("p", {}, html("b", {}, cost), " Traffic moves off first, so none is dropped."),
        table(["Class", ">Carried now", ">Would lose"], CLASSES.map(trafficClass => [
            classLabel(trafficClass),
            formatRate(carriedMbps[trafficClass]),
            lossOf(trafficClass) ? formatRate(lossOf(trafficClass)) : "nothing",
        ])),
        ...(waits ? [html("p", { class: "notice warn" }, `${waits}, so the drain may wait until that changes.`)] : []),
    ];
}

actions.closeDrain = () => drainDialog.close();

actions.drain = subject => {
    drainDialog.close();
    change("PUT", drainRoute(subject).route, drainRoute(subject).name);
};
