// The side panel: the selected service, or else an overview.

function drawDetails(service) {
  byId("details").replaceChildren(html("div", {}, service ? describe(service) : overview()));
}

function describe(service) {
  const message = service.failure ?? service.check?.description;
  const facts = service.isFromHost ? { Lifetime: service.lifetime, Source: "The host's container" } : {
    Health: html("span", { class: "dot", "data-status": service.status }, service.status),
    "Caused by": service.check?.causedBy,
    State: service.state,
    Lifetime: service.lifetime,
    Kind: service.kind,
    Decorators: service.decorators,
    Hooks: service.hooks.join(", "),
    Module: service.module,
    Tags: service.tags.join(", "),
    "Build time": formatTime(service.buildTimeMs),
    Source: `${service.file}:${service.line}`,
  };
  const whenIndependent = service.isFromHost ? "Only the host knows." : service.state === "built" ? "Nothing." : "Nothing known before it is built.";
  return [
    html("h2", {}, service.name),
    message ? html("p", { class: "message", "data-status": service.status }, message) : "",
    html("dl", {}, Object.entries(facts).filter(([, value]) => value).flatMap(([term, value]) => [html("dt", {}, term), html("dd", {}, value)])),
    serviceList("dependencies", "Depends on", service.dependencies, whenIndependent),
    serviceList("dependents", "Used by", service.dependents, "Nothing so far."),
  ];
}

function overview() {
  const ailing = ["unhealthy", "degraded"].flatMap((status) => services.filter((service) => service.status === status));
  const slowest = services.filter((service) => service.buildTimeMs !== null).sort((a, b) => b.buildTimeMs - a.buildTimeMs).slice(0, 5);
  return [
    html("h2", {}, "Overview"),
    data.isShuttingDown ? html("p", { class: "message", "data-status": "unhealthy" }, "Shutdown has begun, so no checks were run.") : "",
    html("p", { class: "muted" }, services.length > 0 ? "Select a service for its details. Escape clears the selection." : "No services are registered."),
    serviceList("ailing", "Needs attention", ailing, "Nothing."),
    serviceList("slowest", "Slowest, with dependencies", slowest, "Nothing has been built.", (service) => formatTime(service.buildTimeMs)),
  ];
}

function serviceList(id, title, members, whenEmpty, note = () => "") {
  const items = members.map((service) => html("li", {}, linkTo(service), " ", html("span", { class: "muted" }, note(service))));
  return html("section", { id }, html("h3", {}, title), items.length > 0 ? html("ul", {}, items) : html("span", { class: "muted" }, whenEmpty));
}
