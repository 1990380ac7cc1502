// Places services in columns, so that arrows run from left to right.

const NODE = { width: 164, height: 28, gapX: 48, gapY: 12 };

/** Returns the top-left corner of each service. The whole comes near the given width-to-height ratio. */
function layOut(shown, aspect) {
  const [stepX, stepY] = [NODE.width + NODE.gapX, NODE.height + NODE.gapY];
  const tallest = Math.max(10, Math.ceil(Math.sqrt((shown.size * stepX) / (aspect * stepY))));
  const places = new Map();
  let [x, rows] = [0, 0];

  // Sorting a layer by the height of its placed dependents keeps most arrows short and apart.
  const pull = (service) => {
    const heights = service.dependents.filter((user) => places.has(user)).map((user) => places.get(user).y);
    return heights.reduce((sum, y) => sum + y, 0) / (heights.length || 1);
  };

  for (const layer of layersOf(shown)) {
    const pulls = new Map(layer.map((service) => [service, pull(service)]));
    layer.sort((a, b) => pulls.get(a) - pulls.get(b));
    const columns = Math.ceil(layer.length / tallest);
    const height = Math.ceil(layer.length / columns);
    layer.forEach((service, index) =>
      places.set(service, { x: x + (index % columns) * stepX, y: (Math.floor(index / columns) - height / 2) * stepY }));
    x += columns * stepX;
    rows = Math.max(rows, height);
  }

  // Spare height goes between the rows, where arrows that skip a layer can be seen.
  const width = Math.max(1, x - NODE.gapX);
  const spread = Math.min(2.6, Math.max(1, width / aspect / (rows * stepY)));
  places.forEach((place) => (place.y = (place.y + (rows * stepY) / 2) * spread));
  return places;
}

/** Each service comes one layer after the last of its dependents. Those without any edge come last, out of the arrows' way. */
function layersOf(shown) {
  const within = (list) => list.filter((service) => shown.has(service));
  const loners = [...shown].filter((service) => within([...service.dependents, ...service.dependencies]).length === 0);
  const waiting = new Map([...shown].map((service) => [service, within(service.dependents).length]));
  loners.forEach((service) => waiting.delete(service));

  const layers = [];
  let ready = [...waiting.keys()].filter((service) => waiting.get(service) === 0);
  while (waiting.size > 0) {
    // If none is ready, those that are left are in a loop or behind one, and any of them will do to break it.
    const layer = ready.length > 0 ? ready : [waiting.keys().next().value];
    layer.forEach((service) => waiting.delete(service));
    layers.push(layer);
    ready = [];
    for (const used of layer.flatMap((service) => service.dependencies)) {
      if (waiting.has(used) && waiting.set(used, waiting.get(used) - 1).get(used) === 0) {
        ready.push(used);
      }
    }
  }
  return loners.length > 0 ? [...layers, loners] : layers;
}
