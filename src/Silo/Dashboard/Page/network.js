/** @typedef {{from: string, to: string, capacityMbps: number, loadMbps: ClassRates}} Direction Of what is in service. */

/**
 * All that joins two sites, or the switches of one.
 * @typedef {object} Link
 * @property {string} name `a>b`
 * @property {string} from
 * @property {string} to
 * @property {Wire[]} cables One direction of each.
 * @property {Direction[]} directions
 */

/** @type {() => Link[]} */
const currentLinks = cached(() => [feeds.wires.value, feeds.traffic.value], () => {
    const loads = new Map(feeds.traffic.value?.links.map(link => [link.name, link.loadMbps]));
    const pairs = Map.groupBy(feeds.wires.value ?? [], wire => [wire.fromSite, wire.toSite].sort().join(">"));
    return [...pairs.values()].map(wires => ({
        name: `${wires[0].fromSite}>${wires[0].toSite}`,
        from: wires[0].fromSite,
        to: wires[0].toSite,
        cables: wires.filter(wire => wire.name === wire.cable),
        directions: [...Map.groupBy(wires, wire => wire.fromSite).values()].map(alike => addUp(alike, loads)),
    }));
});

/** It is laid out again only when its shape has changed, since that takes a moment for a large one. */
const currentLayout = (() => {
    const shape = cached(() => [feeds.network.value, feeds.wires.value], () => JSON.stringify([
        (feeds.network.value?.sites ?? []).map(({ name, latitude = null, longitude = null }) => ({ name, latitude, longitude })),
        currentLinks().map(({ from, to }) => ({ from, to })),
    ]));
    return cached(() => [shape()], () => layOut(.../** @type {[Site[], Link[]]} */ (JSON.parse(shape()))));
})();

/**
 * A wire that has just failed carries nothing, whatever the plan still says.
 * @param {Wire[]} wires From one site to another.
 * @param {Map<string, ClassRates>} loads
 * @returns {Direction}
 */
function addUp(wires, loads) {
    const serving = wires.filter(wire => wire.isUp && (wire.state === "up" || loads.has(wire.name)));
    const sum = (/** @type {keyof ClassRates} */ key) => serving.reduce((total, wire) => total + (loads.get(wire.name)?.[key] ?? 0), 0);
    return {
        from: wires[0].fromSite,
        to: wires[0].toSite,
        capacityMbps: serving.reduce((total, wire) => total + wire.capacityMbps, 0),
        loadMbps: { interactive: sum("interactive"), elastic: sum("elastic"), background: sum("background"), total: sum("total") },
    };
}

/** The traffic that colours the links. */
function currentLayer() {
    return /** @type {keyof ClassRates} */ (field("layer"));
}

/**
 * The share of its capacity that is taken, in the busier direction.
 * @param {Link} link
 * @param {keyof ClassRates} layer
 */
function loadOf(link, layer) {
    return Math.max(...link.directions.map(({ loadMbps, capacityMbps }) => (capacityMbps > 0 ? loadMbps[layer] / capacityMbps : 0)));
}

/**
 * The state of the first of its cables that is not simply up, or of one that is down.
 * @param {Link} link
 */
function troubleOf(link) {
    return (link.cables.find(cable => cable.state === "down") ?? link.cables.find(cable => cable.state !== "up"))?.state;
}

/** @param {string} state Of a link or a drain. */
function stateBadge(state) {
    return badge(state, state === "down" ? "bad" : state === "up" ? "" : "warn");
}
