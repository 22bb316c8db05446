/** @returns {List} */
function listLinks() {
    const layer = currentLayer();
    const rank = (/** @type {Link} */ link) => (troubleOf(link) ? 1000 : Math.round(100 * loadOf(link, layer)));
    const rows = currentLinks().filter(link => matches(link.name, field("search")) || matches(`${link.to}>${link.from}`, field("search")))
        .toSorted((a, b) => rank(b) - rank(a))
        .map(link => ({ name: link.name, title: () => linkTitle(link, layer), details: () => linkDetails(link) }));
    return { rows, matching: rows.length, order: "the fullest first" };
}

/** @returns {List} */
function listSites() {
    const rows = (feeds.network.value?.sites ?? []).filter(site => matches(site.name, field("search"))).map(({ name, switches }) => {
        const drained = () => switches.flatMap(device => drainOf("switch", device.name)?.state ?? []).slice(0, 1).map(stateBadge);
        const links = () => plural(currentLinks().filter(link => (link.from === name) !== (link.to === name)).length, "link");
        return {
            name,
            title: () => [html("span", { class: "label" }, name), ...drained(), html("span", { class: "faint" }, links())],
            details: () => [
                ...switches.flatMap(device => equipment("switch", device.name)),
                html("div", { class: "buttons" }, button("flowsOfSite", name, {}, "Flows from and to it")),
            ],
        };
    });
    return { rows, matching: rows.length, order: "in the network's order" };
}

/**
 * @param {Link} link
 * @param {keyof ClassRates} layer
 */
function linkTitle(link, layer) {
    const [state, load] = [troubleOf(link), loadOf(link, layer)];
    const isServing = link.directions.some(direction => direction.capacityMbps > 0);
    const swatch = svg("svg", { class: "swatch", "aria-hidden": "true" }, svg("path", { class: loadClass(load), d: "M0 4H20" }));
    return [
        html("span", { class: "label" }, link.from === link.to ? `within ${link.from}` : `${link.from} – ${link.to}`),
        ...(state ? [stateBadge(state)] : []),
        ...(isServing ? [swatch, html("span", { class: "share" }, formatShare(load))] : []),
    ];
}

/** @param {Link} link */
function linkDetails(link) {
    const directions = link.directions.filter(direction => direction.capacityMbps > 0);
    return [
        ...directions.flatMap(direction => [
            html("p", {}, describeDirection(direction, "total")),
            gauge(CLASSES.map(trafficClass => [classStyle(trafficClass), direction.loadMbps[trafficClass] / direction.capacityMbps])),
        ]),
        html("p", { class: "classes" }, ...(directions.length > 0 ? CLASSES.map(classLabel) : [])),
        ...link.cables.flatMap(cable => equipment("link", cable.name, cable)),
        html("div", { class: "buttons" }, button("flowsOnLink", link.name, {}, "Flows on it")),
    ];
}

/**
 * @param {Direction} direction
 * @param {keyof ClassRates} layer
 */
function describeDirection({ from, to, loadMbps, capacityMbps }, layer) {
    return `${from} → ${to}: ${capacityMbps > 0 ? formatPart(loadMbps[layer], capacityMbps) : "out of service"}`;
}

/**
 * A cable or a switch, with what can be done to it.
 * @param {Drain["kind"]} kind
 * @param {string} name
 * @param {Wire} [cable]
 */
function equipment(kind, name, cable) {
    const [drain, isCut] = [drainOf(kind, name), feeds.emulation.value?.cuts.includes(name)];
    const state = cable?.state ?? drain?.state;
    const controls = [
        button("toggleDrain", `${kind} ${name}`, {}, drain ? "Undrain" : "Drain…"),
        ...(cable && chosen.session?.isEmulated ? [button("toggleCut", name, {}, isCut ? "Mend" : "Cut")] : []),
    ];
    return [
        html(
            "div",
            { class: "equipment" },
            html("p", {}, html("span", { class: "faint" }, cable ? "cable " : "switch "), name, " ", state ? stateBadge(state) : ""),
            ...(isAdmin() ? controls : [])),
        ...(drain?.reason ? [note(drain.reason)] : []),
    ];
}

actions.toggleCut = name => change(feeds.emulation.value?.cuts.includes(name) ? "DELETE" : "PUT", "emulation/cuts", name);
actions.flowsOnLink = name => showList("flows", null, { label: `on ${name.replace(">", " – ")}`, query: { via: name } });
actions.flowsOfSite = name => showList("flows", null, { label: `from and to ${name}`, query: { site: name } });
