/**
 * @typedef {object} Scale
 * @property {(value: number) => number} at Where a value is drawn.
 * @property {number[]} ticks Round values that span all that it was made for.
 */

/**
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 * @param {number} steps About how many to have between ticks.
 * @returns {Scale}
 */
function linearScale(values, from, to, steps = 6) {
    let [low, high] = extent(values);
    if (high - low <= 1e-9 * Math.abs(high)) {
        [low, high] = [Math.min(0, low), high > 0 ? high : high + 1];
    }
    const rough = (high - low) / steps;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const round = decade * ([1, 2, 5].find(factor => factor * decade >= rough * (1 - 1e-9)) ?? 10);
    const step = values.every(Number.isInteger) ? Math.max(1, round) : round;
    const [first, last] = [Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6)];
    return {
        at: value => from + ((to - from) * (value / step - first)) / (last - first),
        ticks: Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step || 0),
    };
}

/**
 * @param {number[]} values All above zero.
 * @param {number} from
 * @param {number} to
 * @returns {Scale}
 */
function logarithmicScale(values, from, to) {
    const [low, high] = extent(values.map(Math.log10));
    const powers = linearScale([Math.floor(low), Math.max(Math.ceil(high), Math.floor(low) + 1)], from, to);
    return { at: value => powers.at(Math.log10(value)), ticks: powers.ticks.map(power => 10 ** power) };
}

/** @param {number[]} values */
function extent(values) {
    return values.length > 0 ? [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))] : [0, 1];
}
