/** Runs in the page. Where a canvas has exactly the colour of a design token, in its own pixels. */
function placesOf(canvas, token) {
  const probe = new OffscreenCanvas(1, 1).getContext('2d');
  probe.fillStyle = getComputedStyle(canvas).getPropertyValue(token);
  probe.fillRect(0, 0, 1, 1);
  const [colour] = new Uint32Array(probe.getImageData(0, 0, 1, 1).data.buffer);
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const places = [];
  pixels.forEach((pixel, index) => pixel === colour && places.push(index));
  return JSON.stringify(places.map((index) => [index % canvas.width, Math.floor(index / canvas.width)]));
}

/** The `[x, y]` of each pixel that has a token's colour, in the one canvas within `part`. */
export const paintedWith = async (part, token) =>
  JSON.parse(await part.locator('canvas').evaluate(placesOf, token));

/** The middle of those pixels, on the page. */
export async function centreOf(part, token) {
  const [places, { x, y }] = await Promise.all([paintedWith(part, token), part.boundingBox()]);
  const mean = (axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length;
  return { x: x + mean(0), y: y + mean(1) };
}
