// Leads arrows around the boxes. They bend only between columns, and cross a column level, in a gap between its boxes.

/** Returns the SVG path of each edge. */
function routesOf(edges, places) {
  const columns = [...Map.groupBy(places.values(), (place) => place.x)].sort(([a], [b]) => a - b)
    .map(([x, members]) => ({ x, tops: members.map((place) => place.y).sort((a, b) => a - b), gaps: new Map() }));
  const indexes = new Map(columns.map((column, index) => [column.x, index]));

  const routes = edges.map(({ from, to }) => {
    const [start, end] = [places.get(from), places.get(to)];
    const [first, last] = [indexes.get(start.x), indexes.get(end.x)];

    // An arrow that closes a loop turns round, and goes back past its own two ends.
    const isBack = last <= first;
    const crossed = isBack ? columns.slice(last, first + 1).reverse() : columns.slice(first + 1, last);
    const lanes = crossed.map((column, index) =>
      laneIn(column, to, start.y + ((end.y - start.y) * (index + 1)) / (crossed.length + 1) + NODE.height / 2));
    return { start, end, isBack, lanes };
  });

  columns.forEach(spreadLanes);
  return routes.map(pathOf);
}

/** Takes a place in the gap nearest to the height. Arrows to one service share theirs. */
function laneIn(column, target, y) {
  const gap = column.tops.filter((top) => top + NODE.height / 2 < y).length;
  const lanes = column.gaps.get(gap) ?? column.gaps.set(gap, new Map()).get(gap);
  return lanes.get(target) ?? lanes.set(target, { x: column.x, y }).get(target);
}

function spreadLanes({ tops, gaps }) {
  for (const [gap, byTarget] of gaps) {
    const lanes = [...byTarget.values()].sort((a, b) => a.y - b.y);

    // Above and below the column, the lanes keep to a band around where they would like to be.
    const band = Math.min(lanes.length + 1, 4) * NODE.gapY;
    const [above, below] = [tops[gap - 1] + NODE.height, tops[gap]];
    const top = gap === 0 ? Math.min(below - band, lanes[0].y - NODE.gapY) : gap === tops.length ? Math.max(above, lanes.at(-1).y + NODE.gapY - band) : above;
    const room = gap === 0 || gap === tops.length ? band : below - above;
    lanes.forEach((lane, index) => (lane.y = top + (room * (index + 1)) / (lanes.length + 1)));
  }
}

function pathOf({ start, end, isBack, lanes }) {
  const bend = NODE.gapX * 0.6;
  let [x, y, heading] = [start.x + NODE.width, start.y + NODE.height / 2, 1];
  const curveTo = (toX, toY, toHeading) => {
    const curve = `C${x + heading * bend} ${y} ${toX - toHeading * bend} ${toY} ${toX} ${toY}`;
    [x, y, heading] = [toX, toY, toHeading];
    return curve;
  };

  let path = `M${x} ${y}`;
  for (const lane of lanes) {
    path += isBack ? curveTo(lane.x + NODE.width, lane.y, -1) : curveTo(lane.x, lane.y, 1);
    x += heading * NODE.width;
    path += `H${x}`;
  }
  return path + curveTo(end.x, end.y + NODE.height / 2, 1);
}
