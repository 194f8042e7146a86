// The zoomable view: buttons, wheel, dragging, pinching and keys. A sharper copy is fetched on the first zoom.
for (const viewer of document.querySelectorAll(".viewer:not([data-ready])")) {
  viewer.dataset.ready = "";
  const stage = viewer.querySelector(".stage");
  const image = stage.querySelector("img");
  const pictures = [...viewer.querySelectorAll(".strip a")];
  const pointers = new Map();
  const STEP = 1.5;
  let current = viewer.querySelector(".strip [aria-current]");
  let sharpened = null;
  let [zoom, x, y] = [1, 0, 0]; // x and y are from the stage's centre to the image's

  const within = (value, least, most) => Math.min(most, Math.max(least, value));
  const fitted = () => Math.min(stage.clientWidth / current.dataset.width, stage.clientHeight / current.dataset.height);

  function draw() {
    const spare = (side, room) => Math.max(0, (side * fitted() * zoom - room) / 2);
    const [across, down] = [spare(current.dataset.width, stage.clientWidth), spare(current.dataset.height, stage.clientHeight)];
    [x, y] = [within(x, -across, across), within(y, -down, down)];
    image.style.transform = `translate(${x}px, ${y}px) scale(${zoom})`;
    stage.classList.toggle("zoomed", zoom > 1);
  }

  function sharpen() {
    if (sharpened === current) return;
    const wanted = (sharpened = current);
    const large = Object.assign(new Image(), { src: wanted.href });
    large.onload = () => current === wanted && (image.src = wanted.href);
  }

  // The point under the pointer stays where it is.
  function zoomBy(factor, at) {
    const box = stage.getBoundingClientRect();
    const [left, top] = at ? [at.clientX - box.left - box.width / 2, at.clientY - box.top - box.height / 2] : [0, 0];
    const ratio = within(zoom * factor, 1, Math.max(4, 2 / fitted())) / zoom;
    [zoom, x, y] = [zoom * ratio < 1.001 ? 1 : zoom * ratio, left + (x - left) * ratio, top + (y - top) * ratio];
    if (zoom > 1) sharpen();
    draw();
  }

  function move(right, down) {
    [x, y] = [x + right, y + down];
    draw();
  }

  function show(picture) {
    current.removeAttribute("aria-current");
    picture.setAttribute("aria-current", "true");
    [current, sharpened, zoom] = [picture, null, 1];
    Object.assign(image, { src: picture.dataset.screen, alt: picture.querySelector("img").alt });
    viewer.querySelector(".caption").textContent = `${pictures.indexOf(picture) + 1} / ${pictures.length} ${picture.dataset.caption}`;
    const download = viewer.querySelector(".download");
    if (download) {
      Object.assign(download, { href: picture.dataset.download || picture.href, hidden: !picture.dataset.download });
      stage.classList.toggle("view-only", download.hidden);
    }
    const strip = picture.closest(".strip");
    strip.scrollLeft = picture.offsetLeft - (strip.clientWidth - picture.offsetWidth) / 2;
    draw();
  }

  const turn = (by) => pictures.length > 1 && show(pictures.at((pictures.indexOf(current) + by) % pictures.length));
  const actions = {
    previous: () => turn(-1),
    next: () => turn(1),
    in: () => zoomBy(STEP),
    out: () => zoomBy(1 / STEP),
    fit: () => zoomBy(0),
    screen: () => (document.fullscreenElement ? document.exitFullscreen() : viewer.requestFullscreen().then(sharpen)),
  };
  for (const button of viewer.querySelectorAll("[data-action]")) {
    button.hidden = button.dataset.action === "screen" && !document.fullscreenEnabled;
    button.addEventListener("click", actions[button.dataset.action]);
  }
  for (const picture of pictures) {
    picture.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      show(picture);
    });
  }

  stage.addEventListener("keydown", (event) => {
    const arrows = zoom > 1
      ? { ArrowLeft: () => move(60, 0), ArrowRight: () => move(-60, 0), ArrowUp: () => move(0, 60), ArrowDown: () => move(0, -60) }
      : { ArrowLeft: actions.previous, ArrowRight: actions.next };
    const action = { "+": actions.in, "=": actions.in, "-": actions.out, 0: actions.fit, ...arrows }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  stage.addEventListener("wheel", (event) => {
    if (!event.deltaY || (zoom === 1 && event.deltaY > 0)) return; // the reader is scrolling down the page
    event.preventDefault();
    zoomBy(STEP ** within(-event.deltaY / (event.deltaMode ? 3 : 100), -1, 1), event);
  }, { passive: false });
  stage.addEventListener("dblclick", (event) => zoomBy(2, event));
  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  stage.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const other = [...pointers.values()].find((each) => each !== before);
    const apart = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
    pointers.set(event.pointerId, event);
    if (other) zoomBy(apart(event) / apart(before), other);
    else move(event.clientX - before.clientX, event.clientY - before.clientY);
  });
  stage.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  new ResizeObserver(draw).observe(stage);
  if (pictures.length > 1) show(current);
}
