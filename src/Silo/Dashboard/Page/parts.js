// The small pieces that several views are made of.

/**
 * @param {string} action One of `actions`.
 * @param {string} name What it is called with.
 * @param {Attributes} attributes
 * @param {...Content} label
 */
function button(action, name, attributes, ...label) {
    return html("button", { "data-do": action, "data-name": name, ...attributes }, ...label);
}

/**
 * @param {string} text
 * @param {string} tone
 */
function badge(text, tone = "") {
    return html("span", { class: `badge ${tone}` }, text);
}

/** @param {...Content} text */
function note(...text) {
    return html("p", { class: "faint" }, ...text);
}

/** @param {TrafficClass} trafficClass */
function classStyle(trafficClass) {
    return `series${CLASSES.indexOf(trafficClass)}`;
}

/** @param {TrafficClass} trafficClass */
function classLabel(trafficClass) {
    return html("span", { class: `class ${classStyle(trafficClass)}` }, trafficClass);
}

/**
 * A bar whose parts lie end to end. The figures that it shows are always beside it as text.
 * @param {[style: string, share: number][]} parts
 */
function gauge(parts) {
    let reached = 0;
    const rectangles = parts.map(([style, share]) =>
        svg("rect", { class: `bar ${style}`, x: (reached += 100 * share) - 100 * share, width: 100 * share, height: 1 }));
    return svg("svg", { class: "gauge", viewBox: "0 0 100 1", preserveAspectRatio: "none", "aria-hidden": "true" }, ...rectangles);
}

/**
 * @param {string[]} headings One that starts with > is of a column of numbers.
 * @param {Content[][]} rows
 */
function table(headings, rows) {
    const style = (/** @type {number} */ column) => ({ class: headings[column].startsWith(">") ? "number" : "" });
    const head = headings.map((heading, column) => html("th", { scope: "col", ...style(column) }, heading.replace(/^>/, "")));
    const body = rows.map(cells => html("tr", {}, ...cells.map((cell, column) => html("td", style(column), cell))));
    return html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...body));
}

/**
 * How much of a demand is met, rounded down so that what falls short does not show as 100%.
 * @param {number} rateMbps
 * @param {number} demandMbps
 */
function shareMet(rateMbps, demandMbps) {
    return demandMbps > 0 ? Math.min(1, Math.floor((100 * rateMbps) / demandMbps + 0.1) / 100) : 1;
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
function plural(count, one, many = `${one}s`) {
    return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** @param {number} ms */
function formatDuration(ms) {
    return ms < 1000 ? `${formatNumber(ms, 3)} ms` : `${formatNumber(ms / 1000, 3)} s`;
}

/**
 * In the browser's time zone, and with its day unless that is today.
 * @param {string | number} time
 */
function formatTime(time) {
    const date = new Date(time);
    const day = date.toDateString() === new Date().toDateString() ? "" : `${date.toDateString().slice(4, 10)} `;
    return day + date.toTimeString().slice(0, 8);
}

/**
 * @param {string} name
 * @param {string} wanted
 */
function matches(name, wanted) {
    return name.toLowerCase().includes(wanted.toLowerCase());
}
