// The answers of docs/api.md, as far as this page reads them.

/** @typedef {"interactive" | "elastic" | "background"} TrafficClass */
/** @typedef {Record<TrafficClass | "total", number>} ClassRates */
/** @typedef {{name: string, role: string, isSignedIn: boolean, isEmulated: boolean}} Session */
/**
 * @typedef {object} Status
 * @property {{silo: string | null, epoch: number, state: string}} controller
 * @property {{silo: string | null}} standby
 * @property {number} round
 * @property {{name: string, address: string, answering: boolean}[]} silos
 * @property {{by: string, since: string, reason: string | null} | null} pause
 * @property {boolean} shadow
 */
/** @typedef {{sites: {name: string, latitude?: number, longitude?: number, switches: {name: string}[]}[]}} NetworkFile */
/**
 * @typedef {object} Wire
 * @property {string} name
 * @property {string} cable
 * @property {string} from
 * @property {string} to
 * @property {string} fromSite
 * @property {string} toSite
 * @property {number} capacityMbps
 * @property {"up" | "down" | "damped" | "draining" | "drained"} state
 * @property {boolean} isUp
 */
/** @typedef {{kind: "link" | "switch", name: string, state: string, reason: string | null}} Drain */
/**
 * @typedef {object} ServiceTraffic
 * @property {string | null} name
 * @property {TrafficClass} class
 * @property {number} demandMbps
 * @property {number} grantedMbps
 * @property {number} flows
 * @property {number} shortFlows
 * @property {string | null} why
 */
/**
 * @typedef {object} Traffic
 * @property {ClassRates} demandMbps
 * @property {ClassRates} carriedMbps
 * @property {{name: string, loadMbps: ClassRates}[]} links
 * @property {ServiceTraffic[]} services
 */
/** @typedef {{sites: string[], rateMbps: number, latencyMs: number}} Tunnel */
/**
 * @typedef {object} Flow
 * @property {string} name
 * @property {string} source
 * @property {string} destination
 * @property {TrafficClass} class
 * @property {number} demandMbps
 * @property {number} rateMbps
 * @property {string | null} why
 * @property {Tunnel[]} tunnels
 */
/** @typedef {{matching: number, flows: Flow[]}} Flows */
/**
 * @typedef {object} Round
 * @property {number} number
 * @property {string} time
 * @property {string} cause
 * @property {ClassRates} demandMbps
 * @property {ClassRates} carriedMbps
 * @property {ClassRates | null} countedMbps
 * @property {number} operations
 * @property {number} elapsedMs
 */
/** @typedef {{startMs: number, endMs: number}} Span */
/** @typedef {Span & {added: number, moved: number, removed: number, isAnswered: boolean, error: string | null}} Batch */
/**
 * @typedef {object} Update
 * @property {number} round
 * @property {string} cause
 * @property {string} state
 * @property {string} started
 * @property {number} elapsedMs
 * @property {(Span & {phase: string})[]} phases
 * @property {Span[]} hosts
 * @property {{name: string, batches: Batch[]}[]} switches
 */
/** @typedef {{time: string, severity: "information" | "warning" | "error", message: string}} NetworkEvent */
/** @typedef {{cuts: string[], surges: Record<string, number>}} Emulation */
/** @typedef {{carriedMbps: ClassRates, failures: {lostAfterMbps: ClassRates, cutOff: string[]}[]}} WhatIf */

/** @type {TrafficClass[]} */
const CLASSES = ["interactive", "elastic", "background"];

const TOKEN_KEY = "swan-token";

/** @typedef {{status: number, message: string}} Trouble The status is 0 when there was no answer. */

/**
 * The route is relative to the page, so that a proxy may serve both under a path of its own.
 * @param {string} route
 * @param {RequestInit} request
 * @returns {Promise<string | Trouble>} The body, or what went wrong.
 */
async function call(route, request = {}) {
    const token = sessionStorage.getItem(TOKEN_KEY);
    try {
        const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
        const response = await fetch(`api/v1/${route}`, { cache: "no-store", signal: AbortSignal.timeout(15000), ...request, headers });
        const body = await response.text();
        const detail = !response.ok && response.headers.get("Content-Type")?.includes("json") && JSON.parse(body).detail;
        return response.ok ? body : { status: response.status, message: detail || `The silo answered ${response.status}.` };
    } catch {
        return { status: 0, message: "This silo does not answer." };
    }
}

/**
 * @param {string} route
 * @param {Record<string, string | undefined>} parameters Empty ones are left out.
 */
function withQuery(route, parameters) {
    const given = Object.entries(parameters).flatMap(([key, value]) => (value ? [[key, value]] : []));
    return given.length > 0 ? `${route}?${new URLSearchParams(given)}` : route;
}
