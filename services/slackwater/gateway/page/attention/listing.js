// A titled list that shows its first few items, and more on request.

import { byId, fill, html, span } from "../dom.js";
import { amount } from "../words.js";
/** @import { Desk } from "../main.js" */

export class Listing {
  #section;
  #count = span("count");
  #heading;
  #items = html("div", { class: "items" });
  #none;
  #most;

  /** @param {string} id Of a section. @param {string} none What to say of an empty list. With none, it is hidden. @param {number} most */
  constructor(id, none, most) {
    this.#section = byId(id);
    this.#heading = html("h2", {}, this.#section.getAttribute("aria-label"), this.#count);
    this.#none = none;
    this.#most = most;
  }

  /** @template T @param {T[]} items @param {(item: T) => HTMLElement} render */
  show(items, render) {
    const hidden = items.length - this.#most;
    const onclick = () => {
      this.#most += 50;
      this.show(items, render);
    };
    const more =
      hidden > 0 && html("button", { class: "link more", "data-key": "more", onclick }, `${amount(hidden)} more`);
    this.#count.textContent = items.length ? amount(items.length) : "";
    this.#section.hidden = !items.length && !this.#none;
    fill(
      this.#items,
      ...items.slice(0, this.#most).map(render),
      !items.length && html("p", { class: "quiet" }, this.#none),
    );
    fill(this.#section, this.#heading, this.#items, more);
  }
}

/**
 * An asset's name, which opens it.
 * @type {(desk: Desk, asset: string, key: string, stop?: string) => HTMLElement}
 */
export function assetLink(desk, asset, key, stop) {
  const onclick = () => {
    desk.choose(asset, stop);
    byId("asset").scrollIntoView({ block: "nearest" });
  };
  return html("button", { class: "link name", title: asset, "data-key": `${asset} ${key}`, onclick }, asset);
}
