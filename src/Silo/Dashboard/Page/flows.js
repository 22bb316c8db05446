/** The flow whose row is open. */
function openFlow() {
    const isOpen = (/** @type {Flow} */ flow) => chosen.tab === "flows" && flow.name === chosen.row;
    return feeds.flow.value?.flows.find(isOpen) ?? feeds.flows.value?.flows.find(isOpen);
}

/** @returns {List} */
function listFlows() {
    const open = openFlow();
    const flows = [...(feeds.flows.value?.flows ?? []).filter(flow => flow.name !== open?.name), ...(open ? [open] : [])];
    return {
        rows: flows.map(flow => ({ name: flow.name, title: () => flowTitle(flow), details: () => flowDetails(flow) })),
        matching: feeds.flows.value?.matching ?? 0,
        order: "those that fall shortest first",
    };
}

/** @param {Flow} flow */
function flowTitle(flow) {
    return [
        html("span", { class: "label" }, `${flow.source} → ${flow.destination}`),
        classLabel(flow.class),
        html("span", { class: "share" }, formatShare(shareMet(flow.rateMbps, flow.demandMbps))),
    ];
}

/** @param {Flow} flow */
function flowDetails({ rateMbps, demandMbps, why, tunnels }) {
    return [
        html("p", {}, `Gets ${formatPart(rateMbps, demandMbps)}. `, why ?? ""),
        ...tunnels.map((tunnel, index) => html(
            "div",
            { class: `route ${tunnelStyle(index)}` },
            html("p", {}, tunnel.sites.join(" → ")),
            note(`${tunnel.rateMbps > 0 ? formatRate(tunnel.rateMbps) : "idle"}, ${formatDuration(tunnel.latencyMs)}`))),
    ];
}

/**
 * The colours of the classes come last.
 * @param {number} index
 */
function tunnelStyle(index) {
    return `series${[3, 5, 4, 7, 6, 2, 1, 0][index % 8]}`;
}
