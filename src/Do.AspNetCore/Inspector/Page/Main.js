// Holds the selection and the filters, and connects the parts of the page.

// With more services than this, the whole graph is too small to read, so a selection narrows it by default.
const CROWDED = 60;

const diagram = new Diagram();
const state = { selected: undefined, relatives: undefined, status: undefined, isIsolated: undefined };

function select(service) {
  state.selected = service;
  state.relatives = service && relativesOf(service);

  // The address keeps the selection across a reload, which is how the page is refreshed.
  history.replaceState(null, "", service ? `#${encodeURIComponent(service.name)}` : location.pathname + location.search);
  const isIsolated = Boolean(service) && byId("isolate").checked;
  if (isIsolated || isIsolated !== state.isIsolated) {
    diagram.draw(isIsolated ? state.relatives : new Set(services));
  }
  state.isIsolated = isIsolated;
  if (service) {
    diagram.reveal(service);
  }
  drawDetails(service);
  filter();
  document.querySelector("table:not([hidden]) tr.selected")?.scrollIntoView({ block: "nearest" });
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const isMatch = (service) => (!state.status || service.status === state.status) && words.every((word) => service.keywords.includes(word));
  const matches = services.filter(isMatch).length;
  byId("count").textContent = `${matches < services.length ? `${matches} of ` : ""}${services.length} ${services.length === 1 ? "service" : "services"}`;
  highlightLists(state.selected, isMatch);
  diagram.highlight(state.selected, state.selected ? (service) => state.relatives.has(service) : isMatch);
}

function press(group, pressed) {
  [...byId(group).children].forEach((button) => (button.ariaPressed = String(button === pressed)));
}

function statusButton(status) {
  const count = services.filter((service) => service.status === status).length;
  const button = html("button", { class: "dot", "data-status": status, "aria-pressed": false }, `${count} ${status}`);
  button.hidden = count === 0;
  button.onclick = () => {
    state.status = state.status === status ? undefined : status;
    press("statuses", state.status && button);
    filter();
  };
  return button;
}

document.title = `${data.application} · Do inspector`;
byId("application").textContent = data.application;
byId("environment").textContent = data.environment;
byId("statuses").append(...STATUSES.map(statusButton));
byId("search").oninput = filter;
byId("isolate").checked = services.length > CROWDED;
byId("isolate").onchange = () => select(state.selected);

for (const tab of byId("tabs").children) {
  tab.onclick = () => {
    press("tabs", tab);
    document.querySelectorAll("table").forEach((table) => (table.hidden = table.id !== tab.dataset.panel));
  };
}

document.addEventListener("click", (event) => {
  const service = services[event.target.closest("[data-id]")?.dataset.id];
  if (service) {
    select(service === state.selected ? undefined : service);
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    select(undefined);
  }
});

drawLists();
select(services.find((service) => location.hash === `#${encodeURIComponent(service.name)}`));
