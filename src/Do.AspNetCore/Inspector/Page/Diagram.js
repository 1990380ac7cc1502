// Draws the graph, and lets the user pan and zoom it.

const LONGEST_LABEL = 22;
const READABLE_SCALE = 0.7;

// A cross, and the sign of a power switch.
const HOOK_SIGNS = { "health check": "M-3 0H3M0 -3V3", "shutdown hook": "M0 -3.6V0M-2 -2A2.9 2.9 0 1 0 2 -2" };

class Diagram {
  #canvas = byId("canvas");
  #viewport = byId("viewport");
  #camera = { x: 0, y: 0, scale: 1 };
  #places;
  #nodes = [];
  #edges = [];

  constructor() {
    byId("fit").onclick = () => this.fit();
    byId("zoom-in").onclick = () => this.#zoom(1.4);
    byId("zoom-out").onclick = () => this.#zoom(1 / 1.4);
    this.#canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const box = this.#canvas.getBoundingClientRect();
      this.#zoom(Math.exp(-event.deltaY / 500), event.clientX - box.left, event.clientY - box.top);
    }, { passive: false });
    this.#canvas.onpointerdown = (event) => this.#drag(event);
  }

  draw(shown) {
    this.#places = layOut(shown, this.#canvas.clientWidth / Math.max(1, this.#canvas.clientHeight));
    this.#nodes = [...shown].map((service) => ({ service, element: this.#node(service) }));
    const edges = [...shown].flatMap((from) => from.dependencies.filter((to) => shown.has(to)).map((to) => ({ from, to })));
    this.#edges = routesOf(edges, this.#places).map((d, index) => ({ ...edges[index], element: svg("path", { class: "edge", d }) }));
    this.#viewport.replaceChildren(svg("g", {}, [...this.#edges, ...this.#nodes].map((part) => part.element)));
    this.fit();
  }

  /** Marks the selected service and its arrows, and fades the services that are not lit. */
  highlight(selected, isLit) {
    for (const { service, element } of this.#nodes) {
      element.classList.toggle("selected", service === selected);
      element.classList.toggle("faded", !isLit(service));
    }
    for (const { from, to, element } of this.#edges) {
      element.classList.toggle("direct", from === selected || to === selected);
      element.classList.toggle("faded", !isLit(from) || !isLit(to));
    }
  }

  fit() {
    const { clientWidth, clientHeight } = this.#canvas;

    // Arrows may run outside the boxes.
    const { x, y, width, height } = this.#viewport.getBBox();
    this.#centre(x + width / 2, y + height / 2, Math.max(0.01, Math.min(1.15, (clientWidth - 32) / width, (clientHeight - 32) / height)));
  }

  /** Moves to the service if it is too small to read or out of sight. */
  reveal(service) {
    const place = this.#places.get(service);
    const { x, y, scale } = this.#camera;
    const [midX, midY] = [place.x + NODE.width / 2, place.y + NODE.height / 2];
    const [left, top] = [x + midX * scale, y + midY * scale];
    if (scale < READABLE_SCALE || left < 0 || top < 0 || left > this.#canvas.clientWidth || top > this.#canvas.clientHeight) {
      this.#centre(midX, midY, Math.max(scale, READABLE_SCALE));
    }
  }

  #node(service) {
    const { x, y } = this.#places.get(service);

    // Long names tend to differ at their ends, so the middle goes.
    const letters = [...service.name];
    const label = letters.length > LONGEST_LABEL ? [...letters.slice(0, 10), "…", ...letters.slice(11 - LONGEST_LABEL)] : letters;
    return svg("g", { class: "node", transform: `translate(${x} ${y})`, ...about(service) },
      svg("title", {}, `${service.name}: ${[service.status, ...service.hooks].join(", ")}`),
      svg("rect", { width: NODE.width, height: NODE.height, rx: 6 }),
      svg("text", { x: NODE.width / 2, y: NODE.height / 2 }, label.join("")),
      service.hooks.map((hook, index) => svg("g", { class: "badge", transform: `translate(${NODE.width - 12 - 15 * index} 0)` },
        svg("circle", { r: 6 }), svg("path", { d: HOOK_SIGNS[hook] }))));
  }

  #drag(start) {
    const origin = this.#camera;
    this.#canvas.onpointermove = (event) => {
      const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
      if (event.buttons === 0) {
        this.#canvas.onpointermove = null;
      } else if (Math.hypot(dx, dy) > 4 || this.#canvas.hasPointerCapture(event.pointerId)) {
        // Capturing only now lets a plain click reach its node, and keeps the end of a drag from selecting one.
        this.#canvas.setPointerCapture(event.pointerId);
        this.#move(origin.x + dx, origin.y + dy, origin.scale);
      }
    };
  }

  #zoom(factor, left = this.#canvas.clientWidth / 2, top = this.#canvas.clientHeight / 2) {
    const { x, y, scale } = this.#camera;
    const ratio = Math.min(3, Math.max(0.01, scale * factor)) / scale;
    this.#move(left - (left - x) * ratio, top - (top - y) * ratio, scale * ratio);
  }

  #centre(x, y, scale) {
    this.#move(this.#canvas.clientWidth / 2 - x * scale, this.#canvas.clientHeight / 2 - y * scale, scale);
  }

  #move(x, y, scale) {
    this.#camera = { x, y, scale };
    this.#viewport.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }
}
