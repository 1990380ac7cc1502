// Draws the graph, and lets the user pan and zoom it.

const LONGEST_LABEL = 22;
const READABLE_SCALE = 0.7;

class Diagram {
  #canvas = byId("canvas");
  #viewport = byId("viewport");
  #camera = { x: 0, y: 0, scale: 1 };
  #layout;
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
    this.#layout = layOut(shown, this.#canvas.clientWidth / Math.max(1, this.#canvas.clientHeight));
    this.#nodes = [...shown].map((service) => ({ service, element: this.#node(service) }));
    this.#edges = [...shown].flatMap((from) =>
      from.dependencies.filter((to) => shown.has(to)).map((to) => ({ from, to, element: this.#edge(from, to) })));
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
    const { width, height } = this.#layout;
    this.#centre(width / 2, height / 2, Math.max(0.01, Math.min(1.15, (clientWidth - 32) / width, (clientHeight - 32) / height)));
  }

  /** Moves to the service if it is too small to read or out of sight. */
  reveal(service) {
    const place = this.#layout.places.get(service);
    const { x, y, scale } = this.#camera;
    const [midX, midY] = [place.x + NODE.width / 2, place.y + NODE.height / 2];
    const [left, top] = [x + midX * scale, y + midY * scale];
    if (scale < READABLE_SCALE || left < 0 || top < 0 || left > this.#canvas.clientWidth || top > this.#canvas.clientHeight) {
      this.#centre(midX, midY, Math.max(scale, READABLE_SCALE));
    }
  }

  #node(service) {
    const { x, y } = this.#layout.places.get(service);

    // Long names tend to differ at their ends, so the middle goes.
    const letters = [...service.name];
    const label = letters.length > LONGEST_LABEL ? [...letters.slice(0, 10), "…", ...letters.slice(11 - LONGEST_LABEL)] : letters;
    return svg("g", { class: "node", transform: `translate(${x} ${y})`, ...about(service) },
      svg("title", {}, `${service.name}: ${service.status}`),
      svg("rect", { width: NODE.width, height: NODE.height, rx: 6 }),
      svg("text", { x: NODE.width / 2, y: NODE.height / 2 }, label.join("")));
  }

  #edge(from, to) {
    const [start, end] = [from, to].map((service) => this.#layout.places.get(service));
    const [x1, y1, x2, y2] = [start.x + NODE.width, start.y + NODE.height / 2, end.x, end.y + NODE.height / 2];
    const bend = NODE.gapX * 0.6;
    return svg("path", { class: "edge", d: `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}` });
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
