// Rings through a few noisy points. Run it with: npm install fairline p5 vite && npx vite

import { convert, smooth } from "fairline";
import p5 from "p5";

new p5((p) => {
  const rings = [];
  const curves = () => {
    const tension = p.constrain(p.mouseX / p.width, 0, 1);
    return rings.map((ring) => smooth(ring, { closed: true, tension }));
  };

  p.setup = () => {
    p.createCanvas(600, 600);
    for (let radius = 30; radius < 260; radius += 10) {
      const ring = Array.from({ length: 9 }, (_, step) => {
        const reach = radius * (0.6 + 0.6 * p.noise(step * 5, radius / 300));
        return p5.Vector.fromAngle((step * p.TWO_PI) / 9, reach).add(300, 300);
      });
      rings.push(ring);
    }
  };

  p.draw = () => {
    p.background(250);
    for (const { d } of curves()) p.drawingContext.stroke(new Path2D(d));
  };

  p.keyPressed = () => {
    if (p.key !== "g") return;
    const canvas = { width: p.width, height: p.height, paths: curves() };
    const { bytes } = convert(canvas, { preset: "plot", fit: "A4", margin: "15mm" });
    p.saveStrings([new TextDecoder().decode(bytes)], "rings", "gcode");
  };
});
