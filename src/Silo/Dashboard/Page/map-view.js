const SIGN_RADIUS = 9;

/** Which part of the map is in sight: its middle, as shares of the whole, and how much it is enlarged. */
let camera = { x: 0.5, y: 0.5, zoom: 1 };

const fittedLayout = cached(
    () => [currentLayout(), sizeOf("map")],
    () => fitLayout(currentLayout(), sizeOf("map").width, sizeOf("map").height));

view("map", () => [fittedLayout(), currentLinks(), currentLayer(), camera, chosen.tab, chosen.row, openFlow()], () => {
    const { width, height } = sizeOf("map");
    const whole = fittedLayout();
    if (whole.places.size === 0) {
        const text = feeds.status.value ? "There is no network yet. Give one with swan apply." : "";
        return [svg("text", { class: "tick", x: width / 2, y: height / 2 }, text)];
    }

    const seen = (/** @type {Place} */ { x, y }) =>
        ({ x: width / 2 + camera.zoom * (x - camera.x * width), y: height / 2 + camera.zoom * (y - camera.y * height) });
    const places = new Map([...whole.places].map(([name, place]) => [name, seen(place)]));
    const layout = { ...whole, places, girth: whole.girth * camera.zoom };
    const inSight = [...layout.places].filter(([, { x, y }]) => x >= 0 && x <= width && y >= 0 && y <= height).map(([name]) => name);
    const [size, layer, flow] = [markSize(inSight.length), currentLayer(), openFlow()];
    const links = currentLinks().filter(link => link.from !== link.to);
    const open = links.find(link => chosen.tab === "links" && link.name === chosen.row);
    const lit = flow ? flow.tunnels.flatMap(tunnel => tunnel.sites)
        : open ? [open.from, open.to]
        : chosen.tab === "sites" ? [chosen.row] : [];
    const directions = links.flatMap(link => link.directions).map(direction => ({ ...direction, loadMbps: direction.loadMbps[layer] }));

    return [
        svg("g", {}, ...(open ? [svg("path", { class: "halo", d: wayThrough(layout, [open.from, open.to]) })] : [])),
        svg("g", { class: flow ? "dimmed" : "" }, ...drawLinks(layout, directions, size)),
        svg("g", {}, ...(flow ? drawTunnels(layout, flow) : [])),
        svg("g", {}, ...links.flatMap(link => drawTrouble(layout, link, links))),
        svg("g", {}, ...links.map(link => svg(
            "path",
            { class: "target", "data-do": "openLink", "data-name": link.name, d: wayThrough(layout, [link.from, link.to]) },
            svg("title", {}, link.directions.map(direction => describeDirection(direction, layer)).join("\n"))))),
        svg("g", {}, ...drawSites(layout, size).map((circle, index) => {
            const name = [...layout.places.keys()][index];
            return filled(circle, { class: lit.includes(name) ? "site lit" : "site", "data-do": "openSite", "data-name": name }, []);
        })),
        svg("g", {}, ...labelSites(layout, directions, namesToShow(inSight, lit)), ...labelExits(layout, directions, width)),
    ];
});

view("map-legend", () => [], () => [
    ...drawLoadKeys(),
    legendKey(svg("path", { class: "down", d: "M0 6H26", "stroke-width": 2 }), "out of service"),
    html("li", { class: "faint" }, "Each half shows what leaves its end."),
]);

/**
 * On a crowded map, names would hide the links. Those of the best connected sites stay, and zooming in brings out the rest.
 * @param {string[]} inSight
 * @param {(string | null)[]} lit
 */
function namesToShow(inSight, lit) {
    const ends = Map.groupBy(currentLinks().flatMap(link => [link.from, link.to]), name => name);
    const rank = (/** @type {string} */ name) => (lit.includes(name) ? 1e9 : ends.get(name)?.length ?? 0);
    return inSight.toSorted((a, b) => rank(b) - rank(a)).slice(0, inSight.length > 70 ? 25 : undefined);
}

/**
 * @param {Layout} layout
 * @param {string[]} sites
 */
function wayThrough(layout, sites) {
    return sites.slice(1).flatMap((site, hop) => halvesOf(layout, sites[hop], site))
        .map(({ x1, y1, x2, y2 }) => `M${x1.toFixed(1)} ${y1.toFixed(1)}L${x2.toFixed(1)} ${y2.toFixed(1)}`).join("");
}

/**
 * The largest comes first, so a thinner one that shares its way lies on top.
 * @param {Layout} layout
 * @param {Flow} flow
 */
function drawTunnels(layout, { tunnels, rateMbps }) {
    return tunnels.map((tunnel, index) => svg("path", {
        class: `tunnel ${tunnelStyle(index)}${tunnel.rateMbps > 0 ? "" : " idle"}`,
        "stroke-width": 3 + (rateMbps > 0 ? (6 * tunnel.rateMbps) / rateMbps : 0),
        d: wayThrough(layout, tunnel.sites),
    }));
}

/**
 * A sign that does not depend on colour: a cross where a cable is down, and two bars where one is held out of service.
 * @param {Layout} layout
 * @param {Link} link
 * @param {Link[]} links All that are on the map.
 */
function drawTrouble(layout, link, links) {
    const [state, [first, second]] = [troubleOf(link), halvesOf(layout, link.from, link.to)];
    if (!state || !first) {
        return [];
    }

    // The middle of a link round the back of the globe may be off the map.
    const [dx, dy] = [first.x2 - first.x1, first.y2 - first.y1];
    const alongs = Math.abs(first.x2 - second.x1) < 1 ? [1, 0.7, 1.3, 0.4, 1.6] : [Math.min(1, 44 / Math.hypot(dx, dy))];
    const { x, y } = clearest(
        alongs.map(along => ({ x: first.x1 + along * dx, y: first.y1 + along * dy })),
        links.filter(other => other !== link).flatMap(other => halvesOf(layout, other.from, other.to)));
    const [tone, d] = state === "down" ? ["bad", "M-3.5-3.5l7 7m0-7l-7 7"] : ["warn", "M-2.5-4v8m5-8v8"];
    return [svg("g", { class: `sign ${tone}`, transform: `translate(${x} ${y})` }, svg("circle", { r: SIGN_RADIUS }), svg("path", { d }))];
}

/**
 * A sign on a crossing would seem to be the other link's.
 * @param {Place[]} places The first that is clear of all lines is taken, or else the farthest from any.
 * @param {{x1: number, y1: number, x2: number, y2: number}[]} lines
 */
function clearest(places, lines) {
    const gaps = places.map(({ x, y }) => lines.reduce((least, { x1, y1, x2, y2 }) => {
        const [dx, dy] = [x2 - x1, y2 - y1];
        const along = Math.min(1, Math.max(0, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)));
        return Math.min(least, Math.hypot(x1 + along * dx - x, y1 + along * dy - y));
    }, SIGN_RADIUS + 4));
    return places[gaps.indexOf(Math.max(...gaps))];
}
