/** What the user has chosen. Whoever changes it calls `refresh`. */
const chosen = {
    /** @type {Session | null} */
    session: null,
    /** @type {"links" | "flows" | "sites"} */
    tab: "links",
    /** @type {string | null} The row of that list which is open, and lit on the map. */
    row: null,
    /** @type {{label: string, query: Record<string, string>} | null} What narrows the list of flows. */
    filter: null,
    /** @type {string | null} Why the user's last action was refused. */
    fault: null,
};

const ROUNDS_KEPT = 1000;

/**
 * One route, asked again and again. Its value stays the same object until the answer changes, and stays while there is no answer.
 * @template T
 */
class Feed {
    /** @type {T | null} */
    value = null;

    /** @type {Trouble | null} */
    trouble = null;

    #body = "";
    #route = "";
    #dueAt = 0;
    #isAsking = false;
    #generation = 0;

    /**
     * @param {() => string | null} routeOf Null while it is not wanted.
     * @param {number} everyMs
     * @param {(known: T | null, fresh: T) => T} merge
     */
    constructor(routeOf, everyMs, merge = (_, fresh) => fresh) {
        this.routeOf = routeOf;
        this.everyMs = everyMs;
        this.merge = merge;
    }

    hurry() {
        this.#dueAt = 0;
    }

    /** An answer that is still on its way will be dropped. */
    forget() {
        [this.value, this.trouble, this.#body, this.#dueAt] = [null, null, "", 0];
        this.#generation++;
    }

    async poll() {
        const [route, generation] = [this.routeOf(), this.#generation];
        if (route === null || this.#isAsking || (route === this.#route && performance.now() < this.#dueAt)) {
            return;
        }
        [this.#route, this.#isAsking, this.#dueAt] = [route, true, performance.now() + this.everyMs];
        const answer = await call(route);
        this.#isAsking = false;
        if (generation === this.#generation) {
            this.#take(answer);
            refresh();
        }
    }

    /** @param {string | Trouble} answer */
    #take(answer) {
        this.trouble = typeof answer !== "string" && answer.status !== 404 ? answer : null;
        if (typeof answer === "string") {
            [this.value, this.#body] = [answer === this.#body ? this.value : this.merge(this.value, JSON.parse(answer)), answer];
        } else if (answer.status === 404) {
            [this.value, this.#body] = [null, ""];
        } else if (answer.status === 401) {
            signOut(answer.message);
        }
    }
}

const feeds = {
    /** @type {Feed<Status>} */
    status: new Feed(() => "status", 1000),
    /** @type {Feed<NetworkFile>} */
    network: new Feed(() => "network", 5000),
    /** @type {Feed<Wire[]>} */
    wires: new Feed(() => "links", 1000),
    /** @type {Feed<Drain[]>} */
    drains: new Feed(() => "drains", 2000),
    /** @type {Feed<Traffic>} */
    traffic: new Feed(() => "traffic", 1000),
    /** @type {Feed<{name: string, class: TrafficClass}[]>} */
    services: new Feed(() => "services", 5000),
    /** @type {Feed<Flows>} */
    flows: new Feed(() => (chosen.tab === "flows" ? withQuery("flows", { ...chosen.filter?.query, search: field("search") }) : null), 2000),
    /** @type {Feed<Flows>} The open row, which may have left the list. */
    flow: new Feed(openFlowRoute, 1000),
    /** @type {Feed<Round[]>} */
    rounds: new Feed(roundsRoute, 1000, (known, fresh) =>
        [...new Map([...(known ?? []), ...fresh].map(round => [round.time, round])).values()].slice(-ROUNDS_KEPT)),
    /** @type {Feed<Update>} */
    update: new Feed(() => "update", 1000),
    /** @type {Feed<NetworkEvent[]>} */
    events: new Feed(() => "events?limit=50", 3000),
    /** @type {Feed<Emulation>} */
    emulation: new Feed(() => (chosen.session?.isEmulated ? "emulation" : null), 2000),
};

function openFlowRoute() {
    return chosen.tab === "flows" && chosen.row ? withQuery("flows", { service: chosen.filter?.query.service, search: chosen.row }) : null;
}

/** @returns {string} It gives the last round that is known once more, and any after it. */
function roundsRoute() {
    return withQuery("rounds", { from: feeds.rounds.value?.at(-1)?.time });
}

function pollFeeds() {
    if (chosen.session && !document.hidden) {
        Object.values(feeds).forEach(feed => feed.poll());
    }
}

/**
 * Asks for a change, and shows its effect or its refusal at once.
 * @param {"PUT" | "DELETE"} method
 * @param {string} route
 * @param {string} name Of what the route is about.
 * @param {object} [body]
 */
async function change(method, route, name, body) {
    const answer = await call(`${route}/${encodeURIComponent(name)}`, { method, body: body && JSON.stringify(body) });
    chosen.fault = typeof answer === "string" ? null : answer.message;
    Object.values(feeds).forEach(feed => feed.hurry());
    refresh();
}

function isAdmin() {
    return chosen.session?.role === "admin";
}
