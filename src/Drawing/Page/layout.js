/** @typedef {{name: string, latitude: number | null, longitude: number | null}} Site */
/** @typedef {{x: number, y: number}} Place */

/**
 * @typedef {object} Layout
 * @property {Map<string, Place>} places
 * @property {number[][]} pairs The sites that a link joins, by their order among the places.
 * @property {number} girth How wide the whole globe would be. Infinite where places are not geographic.
 */

/**
 * Where to draw each site, in units of no meaning, with y downwards. If most sites have coordinates they keep them.
 * @param {Site[]} sites
 * @param {{from: string, to: string}[]} links Those to other sites are left out, since a live page hears of links and sites apart.
 * @returns {Layout}
 */
function layOut(sites, links) {
    const numbers = new Map(sites.map((site, index) => [site.name, index]));
    const neighbours = sites.map(() => /** @type {Set<number>} */ (new Set()));
    for (const link of links) {
        const [from, to] = [numbers.get(link.from), numbers.get(link.to)];
        if (from !== undefined && to !== undefined) {
            neighbours[from].add(to);
            neighbours[to].add(from);
        }
    }
    const { known, girth } = project(sites);
    const distinct = new Set(known.filter(place => place).map(place => `${place?.x} ${place?.y}`));
    const isGeographic = distinct.size > Math.max(1, sites.length / 2);
    const places = isGeographic ? placeAmongNeighbours(known, neighbours) : placeByHops(neighbours);
    return {
        places: new Map(sites.map((site, index) => [site.name, places[index]])),
        pairs: neighbours.flatMap((others, one) => [...others].filter(other => one < other).map(other => [one, other])),
        girth: isGeographic ? girth : Infinity,
    };
}

/**
 * Scales a layout to fill a picture, stretching it a little where its shape is another, and parts sites that would touch.
 * @param {Layout} layout
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
function fitLayout({ places, pairs, girth }, width, height) {
    const given = [...places.values()];
    const [[west, east], [top, bottom]] = [extent(given.map(place => place.x)), extent(given.map(place => place.y))];
    const margin = { x: Math.min(90, width / 8), y: 40 };
    const room = { x: (width - 2 * margin.x) / (east - west || 1e-9), y: (height - 2 * margin.y) / (bottom - top || 1e-9) };
    const zoom = { x: Math.min(room.x, 1.6 * room.y), y: Math.min(room.y, 1.6 * room.x) };
    const fitted = given.map(({ x, y }) =>
        ({ x: width / 2 + zoom.x * (x - (west + east) / 2), y: height / 2 + zoom.y * (y - (top + bottom) / 2) }));
    const least = Math.min(56, 0.4 * Math.sqrt((width * height) / given.length));
    part(fitted, least);
    stepAside(fitted, pairs.filter(([one, other]) => Math.abs(fitted[one].x - fitted[other].x) <= (girth * zoom.x) / 2), least / 3);
    const within = (/** @type {number} */ value, /** @type {number} */ end) => Math.min(end - 20, Math.max(20, value));
    return {
        places: new Map([...places.keys()].map((name, at) => [name, { x: within(fitted[at].x, width), y: within(fitted[at].y, height) }])),
        pairs,
        girth: girth * zoom.x,
    };
}

/**
 * @param {Place[]} places
 * @param {number} least The distance that any two should keep.
 */
function part(places, least) {
    for (let sweep = 0; sweep < 20; sweep++) {
        for (let one = 1; one < places.length; one++) {
            for (let other = 0; other < one; other++) {
                const [a, b] = [places[one], places[other]];
                if (Math.abs(a.x - b.x) < least && Math.abs(a.y - b.y) < least) {
                    const distance = Math.hypot(a.x - b.x, a.y - b.y);
                    const push = distance > 0 ? Math.max(0, least - distance) / (4 * distance) : 0;
                    const [dx, dy] = [push * (a.x - b.x), push * (a.y - b.y)];
                    [a.x, a.y, b.x, b.y] = [a.x + dx, a.y + dy, b.x - dx, b.y - dy];
                }
            }
        }
    }
}

/**
 * A link that ran through another site would look like two.
 * @param {Place[]} places
 * @param {number[][]} pairs
 * @param {number} least The distance that a site should keep from the links of others. It moves no further than that in all.
 */
function stepAside(places, pairs, least) {
    for (const place of places) {
        const sideways = pairs.map(([one, other]) => [places[one], places[other]]).flatMap(([a, b]) => {
            const length = Math.hypot(b.x - a.x, b.y - a.y);
            const [ux, uy] = [(b.x - a.x) / length, (b.y - a.y) / length];
            const [along, across] = [(place.x - a.x) * ux + (place.y - a.y) * uy, (place.y - a.y) * ux - (place.x - a.x) * uy];
            const step = (across < 0 ? -least : least) - across;
            return along > least && along < length - least && Math.abs(across) < least ? [{ x: -uy * step, y: ux * step }] : [];
        });
        for (const step of sideways) {
            [place.x, place.y] = [place.x + step.x / sideways.length, place.y + step.y / sideways.length];
        }
    }
}

/**
 * Cuts the globe open at the widest gap between sites, so that a network across the Pacific is drawn in one piece.
 * @param {Site[]} sites
 */
function project(sites) {
    const longitudes = sites.flatMap(site => site.longitude ?? []).sort((a, b) => a - b);
    const gaps = longitudes.map((longitude, index) => longitude - (index > 0 ? longitudes[index - 1] : (longitudes.at(-1) ?? 0) - 360));
    const widest = extent(gaps)[1];
    const west = longitudes[gaps[0] >= 0.6 * widest ? 0 : gaps.indexOf(widest)];
    const [south, north] = extent(sites.flatMap(site => site.latitude ?? []));
    const narrowing = Math.max(0.3, Math.cos(((south + north) * Math.PI) / 360));
    const known = sites.map(({ latitude, longitude }) =>
        latitude === null || longitude === null ? undefined : { x: ((longitude - west + 360) % 360) * narrowing, y: -latitude });
    return { known, girth: 360 * narrowing };
}

/**
 * Puts each site that has no place near the middle of its neighbours, and one whose place is taken beside it.
 * @param {(Place | undefined)[]} known
 * @param {Set<number>[]} neighbours
 */
function placeAmongNeighbours(known, neighbours) {
    const fixed = known.flatMap(place => place ?? []);
    const [west, east] = extent(fixed.map(place => place.x));
    const middleOf = (/** @type {Place[]} */ some) => ({
        x: some.reduce((sum, place) => sum + place.x, 0) / some.length,
        y: some.reduce((sum, place) => sum + place.y, 0) / some.length,
    });
    const places = known.map(place => place ?? middleOf(fixed));
    for (let sweep = 0; sweep < 30; sweep++) {
        known.forEach((place, site) => {
            places[site] = place ?? middleOf([site, ...neighbours[site]].map(other => places[other]));
        });
    }

    // A leaf would lie on its only neighbour. Steps of the golden angle keep several apart.
    const nudge = (east - west || 1) / 40;
    const isFirst = (/** @type {Place} */ { x, y }, /** @type {number} */ site) =>
        known.findIndex(one => one?.x === x && one.y === y) === site;
    return places.map((place, site) =>
        isFirst(place, site) ? place : { x: place.x + nudge * Math.cos(2.4 * site), y: place.y + nudge * Math.sin(2.4 * site) });
}

/**
 * Stress minimization by stochastic descent: distances on the page follow distances in hops. The same network gives the same picture.
 * @param {Set<number>[]} neighbours
 */
function placeByHops(neighbours) {
    const count = neighbours.length;
    const hops = neighbours.map((_, site) => hopsFrom(site, neighbours));
    const apart = 1 + extent(hops.map(row => extent(row.filter(Number.isFinite))[1]))[1];
    let state = 1;
    const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
    const places = neighbours.map(() => ({ x: random(), y: random() }));
    const sweeps = 60;
    for (let sweep = 0; sweep < sweeps; sweep++) {
        const pace = apart ** 2 * (0.05 / apart ** 2) ** (sweep / (sweeps - 1));
        for (let move = Math.min(2 * count * count, 200000); move > 0; move--) {
            const [one, other] = [Math.floor(random() * count), Math.floor(random() * count)];
            const [a, b, wanted] = [places[one], places[other], Math.min(hops[one][other], apart)];
            const distance = Math.hypot(a.x - b.x, a.y - b.y);
            const pull = distance > 0 ? (Math.min(1, pace / wanted ** 2) * (distance - wanted)) / (2 * distance) : 0;
            const [dx, dy] = [pull * (a.x - b.x), pull * (a.y - b.y)];
            Object.assign(a, { x: a.x - dx, y: a.y - dy });
            Object.assign(b, { x: b.x + dx, y: b.y + dy });
        }
    }
    return turnLengthwise(places);
}

/**
 * @param {number} start
 * @param {Set<number>[]} neighbours
 */
function hopsFrom(start, neighbours) {
    const hops = neighbours.map((_, site) => (site === start ? 0 : Infinity));
    const reached = [start];
    for (const site of reached) {
        for (const other of [...neighbours[site]].filter(next => hops[next] === Infinity)) {
            hops[other] = hops[site] + 1;
            reached.push(other);
        }
    }
    return hops;
}

/**
 * Turns a picture so that its long axis runs across the page.
 * @param {Place[]} places
 */
function turnLengthwise(places) {
    const mean = (/** @type {(place: Place) => number} */ of) => places.reduce((sum, place) => sum + of(place), 0) / places.length;
    const [x, y] = [mean(place => place.x), mean(place => place.y)];
    const angle = Math.atan2(2 * mean(p => (p.x - x) * (p.y - y)), mean(p => (p.x - x) ** 2 - (p.y - y) ** 2)) / 2;
    return places.map(p => ({ x: p.x * Math.cos(angle) + p.y * Math.sin(angle), y: p.y * Math.cos(angle) - p.x * Math.sin(angle) }));
}
