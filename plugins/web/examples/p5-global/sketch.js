/* exported setup, keyPressed */
// Waves for two pens, with no bundler. Run npm install fairline p5, and open index.html.

const waves = [];

function setup() {
  createCanvas(600, 400);
  background(250);
  for (let y = 60; y < 350; y += 8) {
    const points = [];
    for (let x = 40; x <= 560; x += 65) points.push(createVector(x, y - 40 + 80 * noise(x / 90, y / 150)));
    // p5 has a smooth() of its own.
    const wave = { ...fairline.smooth(points), colour: color(y < 200 ? "teal" : "navy") };
    stroke(wave.colour);
    drawingContext.stroke(new Path2D(wave.d));
    waves.push(wave);
  }
}

function keyPressed() {
  if (key !== "g") return;
  const job = fairline.convert({ width, height, paths: waves }, { preset: "plot" });
  for (const { name, bytes } of job.files("pen-{colour}.gcode")) {
    saveStrings([new TextDecoder().decode(bytes)], name, "gcode");
  }
}
