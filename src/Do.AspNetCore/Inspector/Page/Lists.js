// The three tables. A column has a title, a cell for each service, and optionally a style and a key to sort by.

const NAME = { title: "Service", cell: linkTo, key: (service) => service.name };
const LIFETIME = { title: "Lifetime", style: "short", cell: (service) => service.lifetime };
const BUILD_TIME = { title: "Build time", style: "number", cell: (service) => formatTime(service.buildTimeMs), key: (service) => -(service.buildTimeMs ?? -1) };

function drawLists() {
  drawTable("services", services, [
    NAME,
    { title: "Health", style: "short", cell: (service) => service.status, key: (service) => STATUSES.indexOf(service.status) },
    LIFETIME,
    { title: "Hooks", style: "short", cell: (service) => service.hooks.join(", ") },
    { title: "Module", cell: (service) => service.module ?? "" },
    BUILD_TIME,
    { title: "Source", style: "muted", cell: (service) => service.source },
  ]);
  drawTimeline();

  const order = new Map(data.graph.shutdownOrder.map((id, index) => [services[id], index + 1]));
  drawTable("shutdown", [...order.keys()], [{ title: "Stops", style: "number", cell: (service) => order.get(service) }, NAME, LIFETIME]);
}

function drawTimeline() {
  const built = services.filter((service) => service.buildTimeMs !== null);
  built.sort((a, b) => a.buildStartMs - b.buildStartMs || b.buildTimeMs - a.buildTimeMs);

  // A lazy service may be built hours after the rest, so the time in which nothing was being built is left out.
  const offsets = new Map();
  let [idle, end] = [0, 0];
  for (const service of built) {
    idle += Math.max(0, service.buildStartMs - end);
    end = Math.max(end, service.buildStartMs + service.buildTimeMs);
    offsets.set(service, service.buildStartMs - idle);
  }

  const percent = (ms) => `${(100 * ms) / (end - idle || 1)}%`;
  const bar = (service) => {
    const element = html("div", { class: "bar" });
    Object.assign(element.style, { marginLeft: percent(offsets.get(service)), width: percent(service.buildTimeMs) });
    return element;
  };
  const start = (service) => service.buildStartMs;
  drawTable("timeline", built, [
    NAME,
    { title: "Began at", style: "number", cell: (service) => formatTime(start(service)), key: start },
    BUILD_TIME,
    { title: `${formatTime(end - idle)} of building, without the pauses`, style: "track", cell: bar, key: start },
  ]);
}

function drawTable(id, members, columns) {
  const rows = new Map(members.map((service) =>
    [service, html("tr", about(service), columns.map((column) => html("td", { class: column.style ?? "" }, column.cell(service))))]));
  const body = html("tbody", {}, [...rows.values()]);
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));

  const headings = columns.map(({ title, style, cell, key = cell }) => {
    const heading = html("th", { class: style ?? "", scope: "col" }, html("button", { class: "link" }, title));
    heading.onclick = () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      members.toSorted((a, b) => sign * compare(key(a), key(b))).forEach((service) => body.append(rows.get(service)));
    };
    return heading;
  });
  byId(id).append(html("thead", {}, html("tr", {}, headings)), body);
}

function highlightLists(selected, isMatch) {
  for (const row of document.querySelectorAll("tbody tr")) {
    const service = services[row.dataset.id];
    row.hidden = !isMatch(service);
    row.classList.toggle("selected", service === selected);
  }
}
