/** @typedef {{layers: string[], sites: Site[], links: (MapLink & {loadsMbps: number[]})[]}} ReportMap */

const SERIES_STYLES = 8;

/** @param {ReportMap} map */
function drawLayers(map) {
    const { element, show } = drawMap(map.sites, map.links);
    const choices = map.layers.map((name, layer) => {
        const button = html("input", { type: "radio", name: "layer", ...(layer === 0 ? { checked: "" } : {}) });
        button.addEventListener("change", () => show(map.links.map(link => link.loadsMbps[layer])));
        return html("label", {}, button, name);
    });
    show(map.links.map(link => link.loadsMbps[0] ?? 0));
    return [html("div", { class: "choices", role: "radiogroup", "aria-label": "Method" }, ...choices), element];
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
