/** @typedef {{label: string, unit: string, isLogarithmic: boolean, categories: string[]}} Axis */
/** @typedef {{name: string, points: [number, number][]}} Series */
/** @typedef {{title: string, kind: "lines" | "steps" | "bars", x: Axis, y: Axis, series: Series[]}} Figure */

const PLOT = { width: 520, height: 320, left: 66, right: 502, top: 22, bottom: 256 };

/**
 * A figure with its legend, and its numbers in a table.
 * @param {Figure} figure
 * @param {(name: string) => string} styleOf The class that gives a series, or a lone series' category, its colour and dashes.
 */
function drawFigure(figure, styleOf) {
    const isDrawn = (/** @type {number[]} */ [x, y]) => !(figure.x.isLogarithmic && x <= 0) && !(figure.y.isLogarithmic && y <= 0);
    const series = figure.series.map(one => ({ name: one.name, points: one.points.filter(isDrawn) }));
    const ys = series.flatMap(one => one.points.map(point => point[1]));
    const [lowest, highest] = extent(ys);
    const fromZero = figure.kind !== "lines" || lowest < highest / 2;
    const y = figure.y.isLogarithmic
        ? logarithmicScale(ys, PLOT.bottom, PLOT.top)
        : linearScale(fromZero ? [0, ...ys] : ys, PLOT.bottom, PLOT.top);

    const picture = svg("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": figure.title });
    picture.append(
        ...drawGrid(y, PLOT.left, PLOT.right, tick => formatNumber(tick)),
        ...(figure.kind === "bars" ? drawBars : drawLines)({ ...figure, series }, y, styleOf),
        svg("text", { class: "axis", x: (PLOT.left + PLOT.right) / 2, y: PLOT.height - 8 }, axisTitle(figure.x)),
        svg("text", { class: "axis", transform: `translate(14 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)` }, axisTitle(figure.y)));

    const keys = series.length < 2 ? [] : series.map(one => {
        const mark = figure.kind === "bars"
            ? svg("rect", { class: `bar ${styleOf(one.name)}`, x: 14, width: 12, height: 12 })
            : svg("path", { class: `line ${styleOf(one.name)}`, d: "M0 6H26" });
        return legendKey(mark, one.name);
    });
    return html("figure", {}, html("figcaption", {}, figure.title), picture, html("ul", { class: "legend" }, ...keys), drawNumbers(figure));
}

/**
 * @param {Scale} y
 * @param {number} left
 * @param {number} right
 * @param {(tick: number) => string} format
 */
function drawGrid(y, left, right, format) {
    return y.ticks.flatMap(tick => [
        svg("line", { class: "grid", x1: left, x2: right, y1: y.at(tick), y2: y.at(tick) }),
        svg("text", { class: "tick", x: left - 8, y: y.at(tick) + 4, "text-anchor": "end" }, format(tick)),
    ]);
}

/** @param {Axis} axis */
function axisTitle(axis) {
    const notes = [axis.unit, axis.isLogarithmic ? "log scale" : ""].filter(note => note);
    return notes.length > 0 ? `${axis.label} (${notes.join(", ")})` : axis.label;
}

/**
 * @param {Figure} figure
 * @param {Scale} y
 * @param {(name: string) => string} styleOf
 */
function drawLines(figure, y, styleOf) {
    const xs = figure.series.flatMap(one => one.points.map(point => point[0]));
    const x = (figure.x.isLogarithmic ? logarithmicScale : linearScale)(xs, PLOT.left, PLOT.right);
    const marks = x.ticks.map(tick => svg("text", { class: "tick", x: x.at(tick), y: PLOT.bottom + 18 }, formatNumber(tick)));
    for (const { name, points } of figure.series.filter(one => one.points.length > 0)) {
        const places = points.map(([across, up]) => [x.at(across).toFixed(1), y.at(up).toFixed(1)]);
        const d = figure.kind === "steps"
            ? `M${places[0]}${places.map(([across, up]) => `H${across}V${up}`).join("")}`
            : `M${places.join("L")}`;
        marks.push(svg("path", { class: `line ${styleOf(name)}`, d }, svg("title", {}, name)));
        if (figure.kind === "lines" && points.length <= 16) {
            marks.push(...places.map(([cx, cy]) => svg("circle", { class: `bar ${styleOf(name)}`, cx, cy, r: 3 })));
        }
    }
    return marks;
}

/**
 * @param {Figure} figure
 * @param {Scale} y
 * @param {(name: string) => string} styleOf
 */
function drawBars({ x: { categories }, series }, y, styleOf) {
    const slot = (PLOT.right - PLOT.left) / categories.length;
    const width = Math.min(56, (0.8 * slot) / series.length);
    const base = y.ticks[0] > 0 ? PLOT.bottom : y.at(0);
    const labels = categories.flatMap((category, index) => wrap(category, slot / 6.5).map((line, row) =>
        svg("text", { class: "tick", x: PLOT.left + (index + 0.5) * slot, y: PLOT.bottom + 16 + 12 * row }, line)));
    return labels.concat(series.flatMap(({ name, points }, place) => points.flatMap(([index, value]) => {
        const left = PLOT.left + (index + 0.5) * slot + (place - series.length / 2) * width;
        const top = Math.min(base, y.at(value));
        const style = `bar ${styleOf(series.length === 1 ? categories[index] : name)}`;
        const bar = svg(
            "rect",
            { class: style, x: left + 1, width: Math.max(1, width - 2), y: top, height: Math.abs(base - y.at(value)) },
            svg("title", {}, `${categories[index]}, ${name}: ${formatNumber(value)}`));
        return width < 30 ? [bar] : [bar, svg("text", { class: "value", x: left + width / 2, y: top - 5 }, formatNumber(value, 3))];
    })));
}

/**
 * @param {string} text
 * @param {number} most Characters in a line, unless one word has more.
 */
function wrap(text, most) {
    /** @type {string[]} */
    const lines = [];
    for (const word of text.split(" ")) {
        const last = lines.at(-1);
        lines.push(last !== undefined && last.length + word.length < most ? `${lines.pop()} ${word}` : word);
    }
    return lines;
}

/**
 * The table is made when it is first opened, since a long series has thousands of rows.
 * @param {Figure} figure
 */
function drawNumbers(figure) {
    const row = (/** @type {string} */ cell, /** @type {string[]} */ texts) => html("tr", {}, ...texts.map(text => html(cell, {}, text)));
    const details = html("details", {}, html("summary", {}, "Numbers"));
    details.addEventListener("toggle", () => {
        const table = html("table", {}, row("th", ["Series", axisTitle(figure.x), axisTitle(figure.y)]));
        for (const { name, points } of figure.series) {
            points.forEach(([x, y]) => table.append(row("td", [name, figure.x.categories[x] ?? formatNumber(x), formatNumber(y)])));
        }
        details.append(html("div", { class: "scrolling", tabindex: 0 }, table));
    }, { once: true });
    return details;
}
