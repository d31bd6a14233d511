// Zooming into a plot with the mouse.
// Dragging picks a stretch, and a double click shows all again.
function enableZoom(view, node) {
  const position = (event) =>
    Math.max(
      0,
      Math.min(
        view.width(),
        event.clientX - node.firstChild.getBoundingClientRect().left - view.origin()[0] - view.padding().left,
      ),
    );
  let start = null;
  node.style.cursor = "crosshair";
  node.onpointerdown = (event) => void (start = position(event));
  node.onpointermove = (event) => void (start !== null && view.signal("brush", [start, position(event)]).runAsync());
  node.onpointerup = node.onpointerleave = (event) => {
    if (start === null) return;
    const edges = extent([start, position(event)]);
    if (edges[1] - edges[0] > 4) view.signal("zoom", edges.map(view.scale("x").invert));
    start = null;
    view.signal("brush", [0, 0]).runAsync();
  };
  node.ondblclick = () => view.signal("zoom", null).runAsync();
}
