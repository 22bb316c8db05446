const MOST_ZOOM = 16;

/** How far the pointer may slip, in pixels, and still make a click. */
const SLIP = 4;

/**
 * @param {number} x
 * @param {number} y
 * @param {number} wantedZoom
 */
function aimCamera(x, y, wantedZoom) {
    const zoom = Math.min(MOST_ZOOM, Math.max(1, wantedZoom));
    const within = (/** @type {number} */ share) => Math.min(1 - 0.5 / zoom, Math.max(0.5 / zoom, share));
    camera = { x: within(x), y: within(y), zoom };
    refresh();
}

/**
 * @param {number} factor
 * @param {Place} still The point that stays where it is, from the middle of the picture and in shares of it.
 */
function zoomBy(factor, still = { x: 0, y: 0 }) {
    const zoom = Math.min(MOST_ZOOM, Math.max(1, camera.zoom * factor));
    const shift = 1 / camera.zoom - 1 / zoom;
    aimCamera(camera.x + still.x * shift, camera.y + still.y * shift, zoom);
}

/**
 * @param {number} right In pixels.
 * @param {number} down
 */
function panBy(right, down) {
    const { width, height } = sizeOf("map");
    aimCamera(camera.x + right / width / camera.zoom, camera.y + down / height / camera.zoom, camera.zoom);
}

/** @param {string} site */
function bringIntoSight(site) {
    const place = fittedLayout().places.get(site);
    if (place) {
        aimCamera(place.x / sizeOf("map").width, place.y / sizeOf("map").height, camera.zoom);
    }
}

actions.zoom = way => zoomBy(way === "in" ? 1.6 : way === "out" ? 1 / 1.6 : 0);

/** @type {Record<string, () => void>} */
const MAP_KEYS = {
    ArrowLeft: () => panBy(-80, 0),
    ArrowRight: () => panBy(80, 0),
    ArrowUp: () => panBy(0, -80),
    ArrowDown: () => panBy(0, 80),
    "+": () => actions.zoom("in"),
    "=": () => actions.zoom("in"),
    "-": () => actions.zoom("out"),
    0: () => actions.zoom("fit"),
};

byId("map").addEventListener("keydown", event => {
    if (Object.hasOwn(MAP_KEYS, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        MAP_KEYS[event.key]();
    }
});

// A bare wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
byId("map").addEventListener("wheel", event => {
    if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        const { left, top, width, height } = byId("map").getBoundingClientRect();
        zoomBy(2 ** (-event.deltaY / 200), { x: (event.clientX - left) / width - 0.5, y: (event.clientY - top) / height - 0.5 });
    }
}, { passive: false });

// Once the map has captured the pointer, letting go clicks nothing on it.
byId("map").addEventListener("pointerdown", pressed => {
    const [map, dragging] = [byId("map"), new AbortController()];
    let last = pressed;
    map.addEventListener("pointermove", moved => {
        if (moved.buttons !== 1) {
            dragging.abort();
        } else if (last !== pressed || Math.hypot(moved.clientX - last.clientX, moved.clientY - last.clientY) > SLIP) {
            map.setPointerCapture(moved.pointerId);
            panBy(last.clientX - moved.clientX, last.clientY - moved.clientY);
            last = moved;
        }
    }, { signal: dragging.signal });
    map.addEventListener("lostpointercapture", () => dragging.abort(), { signal: dragging.signal });
    map.addEventListener("pointerup", () => dragging.abort(), { signal: dragging.signal });
});
