// Paints on a canvas, sharply at any pixel density, in the style sheet's colours.

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

export class Brush {
  #style;
  /** @type {Map<string, string>} */
  #colours = new Map();

  /** Clears the canvas, and sizes it to its box. @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    const [width, height] = [this.width, this.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.#style = getComputedStyle(canvas);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.pen.clearRect(0, 0, this.width, this.height);
    this.pen.font = `500 11px ${this.#style.fontFamily}`;
    this.pen.textBaseline = "middle";
  }

  /** @param {string} name Of a CSS variable. */
  colour(name) {
    const colour = this.#colours.get(name) ?? this.#style.getPropertyValue(`--${name}`);
    this.#colours.set(name, colour);
    return colour;
  }

  /** @param {string} colour @param {Box} box */
  fill(colour, { x, y, width, height }, radius = 0) {
    this.pen.fillStyle = this.colour(colour);
    if (!radius || width < 4) return this.pen.fillRect(x, y, width, height);
    this.pen.beginPath();
    this.pen.roundRect(x, y, width, height, radius);
    this.pen.fill();
  }

  /** @param {string} colour @param {Box} box */
  outline(colour, { x, y, width, height }) {
    this.pen.strokeStyle = this.colour(colour);
    this.pen.lineWidth = 1.5;
    this.pen.beginPath();
    this.pen.roundRect(x + 0.75, y + 0.75, width - 1.5, height - 1.5, 2);
    this.pen.stroke();
  }

  /**
   * Stripes on the colour's wash, so that a stoppage is told from a stop without its colour.
   * @param {string} colour @param {Box} box @param {number} fade Over how many pixels its right end fades out.
   */
  hatch(colour, { x, y, width, height }, fade) {
    const paint = (/** @type {string} */ name) => {
      if (!fade) return this.colour(name);
      const gradient = this.pen.createLinearGradient(x + width - fade, 0, x + width, 0);
      gradient.addColorStop(0, this.colour(name));
      gradient.addColorStop(1, `${this.colour(name)}00`);
      return gradient;
    };
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(x, y, width, height);
    this.pen.fillStyle = paint(`${colour}-wash`);
    this.pen.fill();
    this.pen.clip();
    this.pen.beginPath();
    for (let left = x - height; left < x + width; left += 6) {
      this.pen.moveTo(left, y + height);
      this.pen.lineTo(left + height, y);
    }
    this.pen.strokeStyle = paint(colour);
    this.pen.lineWidth = 0.8;
    this.pen.stroke();
    this.pen.restore();
  }

  /** @param {string} colour @param {number} x @param {number} y */
  dot(colour, x, y, radius = 3) {
    this.fill(colour, { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }, radius);
  }

  /** A line from top to bottom. @param {string} colour @param {number} x */
  rule(colour, x, top = 0) {
    this.fill(colour, { x: Math.round(x), y: top, width: 1, height: this.height });
  }

  /** Writes the text in the part of the box that is in view, if it fits, and says whether it did. @param {string} colour @param {string} text @param {Box} box */
  label(colour, text, { x, y, width, height }) {
    const left = Math.max(x, 0) + 5;
    const room = Math.min(x + width, this.width) - left - 3;
    if (room < 6 || this.pen.measureText(text).width > room) return false;
    this.pen.fillStyle = this.colour(colour);
    this.pen.fillText(text, left, y + height / 2 + 0.5);
    return true;
  }
}
