const MOST_SERVICES = 50;

const SURGE_FACTOR = 4;

view("services", () => [feeds.traffic.value, feeds.services.value, feeds.emulation.value, field("service-search")], () => {
    const asking = feeds.traffic.value?.services ?? [];
    const names = new Set(asking.map(service => service.name));
    const idle = (feeds.services.value ?? []).filter(service => !names.has(service.name))
        .map(service => ({ ...service, demandMbps: 0, grantedMbps: 0, flows: 0, shortFlows: 0, why: null }));
    const found = [...asking, ...idle].filter(service => matches(service.name ?? "interactive", field("service-search")));

    // Of too many, those that fall shortest are kept. They are then put in an order that holds still.
    const shown = found.slice(0, MOST_SERVICES)
        .sort((a, b) => CLASSES.indexOf(a.class) - CLASSES.indexOf(b.class) || (a.name ?? "").localeCompare(b.name ?? ""));
    const headings = ["Service", "Class", ">Asks", ">Granted", "Met", "Why it falls short", ...(canSurge() ? ["Emulation"] : [])];
    return found.length === 0 ? [note("No services to show. ", html("code", {}, "swan services set"), " adds one.")] : [
        table(headings, shown.map(serviceCells)),
        note(found.length > shown.length ? `The ${shown.length} that fall shortest, of ${found.length.toLocaleString("en")}.` : ""),
    ];
});

/** @param {ServiceTraffic} service */
function serviceCells(service) {
    const { name, demandMbps, grantedMbps, flows, shortFlows, why } = service;
    const share = shareMet(grantedMbps, demandMbps);
    const label = name === null
        ? button("flowsOfClass", service.class, { class: "link" }, "All interactive traffic")
        : flows > 0 ? button("flowsOfService", name, { class: "link" }, name) : name;
    const idleness = service.class === "interactive" ? "It never asks, and counts under all interactive traffic."
        : feeds.traffic.value ? "It asks for nothing."
        : "Not known yet.";
    return [
        label,
        classLabel(service.class),
        flows > 0 ? formatRate(demandMbps) : "",
        flows > 0 ? formatRate(grantedMbps) : "",
        flows > 0 ? html("span", { class: "met" }, gauge([[classStyle(service.class), share]]), formatShare(share)) : "",
        why ? `Short on ${shortFlows} of ${plural(flows, "flow")}. ${why}` : note(flows > 0 ? "It gets all that it asks." : idleness),
        ...(canSurge() ? [surgeButton(name)] : []),
    ];
}

function canSurge() {
    return isAdmin() && chosen.session?.isEmulated;
}

/** @param {string | null} name Of a service that emulated hosts may or may not play. */
function surgeFactor(name) {
    return new Map(Object.entries(feeds.emulation.value?.surges ?? {})).get(name ?? "");
}

/** @param {string | null} name */
function surgeButton(name) {
    const factor = surgeFactor(name);
    return name === null || factor === undefined
        ? ""
        : button("toggleSurge", name, { "aria-pressed": String(factor !== 1) }, `Surge ×${factor === 1 ? SURGE_FACTOR : factor}`);
}

actions.toggleSurge = name => (surgeFactor(name) === 1
    ? change("PUT", "emulation/surges", name, { factor: SURGE_FACTOR })
    : change("DELETE", "emulation/surges", name));

actions.flowsOfService = name => {
    showList("flows", null, { label: `of ${name}`, query: { service: name } });
    byId("network").scrollIntoView({ block: "nearest" });
};

actions.flowsOfClass = name => {
    showList("flows", null, { label: name, query: { class: name } });
    byId("network").scrollIntoView({ block: "nearest" });
};
