// The page's data, and helpers that put it into elements. Names and messages only ever become text nodes.
// The scripts of this folder are joined into one module, in the order given in InspectorPage.cs.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const services = data.graph.services;

// Worst first, which is also how the table sorts them.
const STATUSES = ["unhealthy", "degraded", "healthy", "no check", "not built", "from the host"];

const checks = new Map(data.health.map((check) => [check.id, check]));
for (const service of services) {
  service.check = checks.get(service.id);
  service.status = service.isFromHost ? "from the host" : service.check?.status ?? (service.state === "built" ? "no check" : "not built");
  service.hooks = [service.hasHealthCheck && "health check", service.hasShutdownHook && "shutdown hook"].filter(Boolean);
  service.dependencies = service.dependencies.map((id) => services[id]);
  service.dependents = service.dependents.map((id) => services[id]);
  service.source = service.isFromHost ? "the host" : `${service.file.split(/[\\/]/).pop()}:${service.line}`;
  service.keywords = [service.name, service.module, service.lifetime, service.source, ...service.tags, ...service.hooks].join(" ").toLowerCase();
}

/** The service, with everything that it depends on and everything that depends on it. */
function relativesOf(service) {
  const reach = (direction) => {
    const found = new Set([service]);
    for (const member of found) {
      member[direction].forEach((next) => found.add(next));
    }
    return found;
  };
  return new Set([...reach("dependencies"), ...reach("dependents")]);
}

function formatTime(ms) {
  if (ms === null) {
    return "";
  }
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms >= 10 ? 0 : 2)} ms`;
}

function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  children.flat().forEach((child) => element.append(child));
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS(byId("canvas").namespaceURI, tag), attributes, children);

/** The attributes that colour an element by a service's health, and make a click on it select the service. */
const about = (service) => ({ "data-id": service.id, "data-status": service.status });
const linkTo = (service) => html("button", { class: "link dot", ...about(service) }, service.name);
