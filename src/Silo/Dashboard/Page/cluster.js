view("silos", () => [feeds.status.value], () => {
    const status = feeds.status.value;
    if (!status) {
        return [];
    }
    const roleOf = (/** @type {string} */ name) => (name === status.controller.silo
        ? `controller, epoch ${status.controller.epoch}`
        : name === status.standby.silo ? "standby" : "member");
    return [
        table(["Silo", "Role", "Address", "State"], status.silos.map(({ name, address, answering }) =>
            [name, roleOf(name), address.replace(/^S/, ""), answering ? badge("answering", "good") : badge("silent", "bad")])),
        note(status.standby.silo === null ? "There is no standby, so nothing takes over if this silo is lost." : ""),
    ];
});

view("events", () => [feeds.events.value], () => (feeds.events.value?.length
    ? [html("ul", {}, ...feeds.events.value.map(({ time, severity, message }) => html(
        "li",
        {},
        html("time", { class: "faint", datetime: time }, formatTime(time)),
        html("span", {}, ...(severity === "information" ? [] : [badge(severity, severity === "error" ? "bad" : "warn"), " "]), message))))]
    : [note("Nothing has happened yet.")]));
