/** @typedef {{layers: string[], sites: Site[], links: (Omit<MapLink, "loadMbps"> & {loadsMbps: number[]})[]}} ReportMap */

const SERIES_STYLES = 8;

const MAP = { width: 1080, height: 520 };

/** @param {ReportMap} map */
function drawLayers(map) {
    const [layout, size] = [fitLayout(layOut(map.sites, map.links), MAP.width, MAP.height), markSize(map.sites.length)];
    const picture = svg("svg", { viewBox: `0 0 ${MAP.width} ${MAP.height}`, role: "img", "aria-label": "Links by load" });
    const show = (/** @type {number} */ layer) => picture.replaceChildren(
        ...drawLinks(layout, map.links.map(link => ({ ...link, loadMbps: link.loadsMbps[layer] ?? 0 })), size),
        ...drawSites(layout, size),
        ...labelSites(layout, map.links),
        ...labelExits(layout, map.links, MAP.width));
    const choices = map.layers.map((name, layer) => {
        const button = html("input", { type: "radio", name: "layer", ...(layer === 0 ? { checked: "" } : {}) });
        button.addEventListener("change", () => show(layer));
        return html("label", {}, button, name);
    });
    show(0);
    const hint = html("li", { class: "hint" }, "Each half of a link shows the traffic that leaves its end.");
    return [
        html("div", { class: "choices", role: "radiogroup", "aria-label": "Method" }, ...choices),
        html("figure", {}, picture, html("ul", { class: "legend" }, ...drawLoadKeys(), hint)),
    ];
}

/**
 * A name keeps its style from figure to figure, unless another name of the figure has it.
 * @param {Figure} figure
 * @param {Map<string, number>} usual
 */
function stylesFor(figure, usual) {
    const isLone = figure.kind === "bars" && figure.series.length === 1;
    const names = isLone ? figure.x.categories : figure.series.map(series => series.name);
    if (isLone && usual.size > 0 && !names.some(name => usual.has(name))) {
        return () => "series0";
    }

    /** @type {Map<string, number>} */
    const styles = new Map();
    for (const name of [...names.filter(one => usual.has(one)), ...names.filter(one => !usual.has(one))]) {
        let style = usual.get(name) ?? 0;
        while (styles.size < SERIES_STYLES && [...styles.values()].includes(style)) {
            style = (style + 1) % SERIES_STYLES;
        }
        styles.set(name, style);
        usual.set(name, usual.get(name) ?? style);
    }
    return (/** @type {string} */ name) => `series${styles.get(name)}`;
}

{
    /** @type {{map: ReportMap | null, studies: {figures: Figure[]}[]}} */
    const report = JSON.parse(document.getElementById("report")?.textContent ?? "");
    const usual = new Map();
    document.getElementById("map")?.append(...(report.map ? drawLayers(report.map) : []));
    document.querySelectorAll(".figures").forEach((place, study) =>
        place.append(...report.studies[study].figures.map(figure => drawFigure(figure, stylesFor(figure, usual)))));
}
