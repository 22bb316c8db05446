// The lists beside the map. One row can be open, and the map then lights what it is about.

/** @typedef {{name: string, title: () => Content[], details: () => Content[]}} Row */
/** @typedef {{rows: Row[], matching: number, order: string}} List */

const MOST_ROWS = 100;

/** @type {string[]} The names of the rows as they were last drawn. */
let rowOrder = [];

view("tabs", () => [chosen.tab], () => ["links", "flows", "sites"].map(tab =>
    button("showList", tab, { "aria-pressed": String(tab === chosen.tab) }, tab[0].toUpperCase() + tab.slice(1))));

view(
    "list",
    () => [
        chosen.tab, chosen.row, chosen.filter, field("search"), currentLayer(), currentLinks(), openFlow(),
        feeds.flows.value, feeds.network.value, feeds.drains.value, feeds.emulation.value,
    ],
    () => {
        const { rows, matching, order } = { links: listLinks, flows: listFlows, sites: listSites }[chosen.tab]();
        const shown = steadied(rows);
        const filter = chosen.tab === "flows" && chosen.filter;
        const more = matching > shown.length ? `${shown.length} of ${matching.toLocaleString("en")}, ${order}.` : "";
        rowOrder = shown.map(row => row.name);
        return [
            html("div", {}, filter ? button("showList", "flows", { class: "filter", title: "Show all flows" }, filter.label, " ×") : ""),
            html("ul", {}, ...shown.map(drawRow)),
            note(matching === 0 ? `No ${chosen.tab} to show.` : more),
        ];
    });

/**
 * While a row is open or pointed at, the list keeps its order.
 * @param {Row[]} rows
 */
function steadied(rows) {
    const places = new Map(rowOrder.map((name, place) => [name, place]));
    const placeOf = (/** @type {Row} */ row) => places.get(row.name) ?? (row.name === chosen.row ? -1 : MOST_ROWS);
    const isInUse = chosen.row !== null || byId("list").querySelector("li:hover") !== null;
    return (isInUse ? rows.toSorted((a, b) => placeOf(a) - placeOf(b)) : rows).slice(0, MOST_ROWS);
}

/** @param {Row} row */
function drawRow({ name, title, details }) {
    const isOpen = name === chosen.row;
    return html(
        "li",
        { class: isOpen ? "open" : "" },
        button("toggleRow", name, { class: "row", "aria-expanded": String(isOpen) }, ...title()),
        ...(isOpen ? [html("div", { class: "details" }, ...details())] : []));
}

/**
 * @param {typeof chosen.tab} tab
 * @param {string | null} row
 * @param {typeof chosen.filter} filter
 */
function showList(tab, row = null, filter = null) {
    Object.assign(chosen, { tab, row, filter });
    /** @type {HTMLInputElement} */ (byId("search")).value = "";
    feeds.flows.forget();
    feeds.flow.forget();
    rowOrder = [];
    byId("list").scrollTop = 0;
    focusWanted = row === null ? `showList ${tab}` : `toggleRow ${row}`;
}

actions.showList = tab => showList(/** @type {typeof chosen.tab} */ (tab));
actions.openLink = name => showList("links", name);
actions.openSite = name => showList("sites", name);

actions.toggleRow = name => {
    chosen.row = chosen.row === name ? null : name;
    feeds.flow.forget();
    if (chosen.row !== null) {
        // The name of a link or a flow starts with a site's.
        bringIntoSight(name.split(">")[0]);
    }
};
