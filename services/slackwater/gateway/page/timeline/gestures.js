// Drag or swipe to move in time; pinch, or turn the wheel with Ctrl held, to zoom.

/** @import { View } from "./view.js" */

/** Pixels that a press may wander and still be a click. */
const SLACK = 5;

/**
 * @param {HTMLElement} surface Takes the gestures.
 * @param {HTMLElement} track Spans the view.
 * @param {View} view
 * @param {{moved: () => void, tapped?: (event: MouseEvent) => void}} listener
 */
export function steer(surface, track, view, { moved, tapped }) {
  /** Where each finger, or the pressed mouse, last was. @type {Map<number, number>} */
  const pointers = new Map();
  let dragging = false;
  const shareAt = (/** @type {number} */ x) => Math.max((x - track.getBoundingClientRect().left) / view.width, 0);

  surface.addEventListener("pointerdown", (event) => {
    const onScrollbar = event.target === surface && event.offsetX >= surface.clientWidth;
    if (event.isPrimary) pointers.clear();
    if (!event.button && !onScrollbar) pointers.set(event.pointerId, event.clientX);
    dragging = pointers.size > 1;
  });

  surface.addEventListener("pointermove", ({ pointerId, clientX, buttons }) => {
    const was = pointers.get(pointerId);
    if (was === undefined || !buttons || (!dragging && Math.abs(clientX - was) < SLACK)) return;
    dragging = true;
    surface.setPointerCapture(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other === undefined) view.pan((was - clientX) / view.width);
    else view.zoom(Math.max(Math.abs(was - other), 20) / Math.max(Math.abs(clientX - other), 20), shareAt(other));
    pointers.set(pointerId, clientX);
    moved();
  });

  for (const ending of /** @type {const} */ (["pointerup", "pointercancel"])) {
    surface.addEventListener(ending, ({ pointerId }) => pointers.delete(pointerId));
  }

  surface.addEventListener("click", (event) => dragging || tapped?.(event));

  const turned = (/** @type {WheelEvent} */ event) => {
    const { deltaX, deltaY } = event;
    if (event.ctrlKey || event.metaKey) view.zoom(Math.exp(deltaY / 300), shareAt(event.clientX));
    else if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) view.pan((deltaX || deltaY) / view.width);
    else return;
    event.preventDefault();
    moved();
  };
  surface.addEventListener("wheel", turned, { passive: false });
}
