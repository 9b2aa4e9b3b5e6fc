// Draw each figure from the JSON that follows it. The body gains data-drawn when all are done.
"use strict";

const FONT = getComputedStyle(document.body).fontFamily;
const AXIS = {
  exponentformat: "none",
  gridcolor: "#edf0f4",
  separatethousands: true,
  title: { font: { size: 12 }, standoff: 8 },
  zerolinecolor: "#c5ccd7",
};
const LOOK = {
  font: { family: FONT, size: 11, color: "#566277" },
  hovermode: "closest",
  margin: { l: 56, r: 8, t: 8, b: 46 },
  modebar: { bgcolor: "#ffffffcc", color: "#8792a3", activecolor: "#16233a" },
  showlegend: false,
  xaxis: AXIS,
  yaxis: { ...AXIS, automargin: "left", ticklabelstandoff: 3 },
};
// The buttons are listed, so that none which uploads a plot can appear.
const CONFIG = {
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  responsive: true,
  showTips: false,
};

async function draw(plot) {
  const { data, layout, labels } = JSON.parse(plot.nextElementSibling.textContent);
  // On a touch screen, a drag must scroll the page.
  const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
  await Plotly.newPlot(plot, data, { template: { layout: LOOK }, dragmode, ...layout }, CONFIG);
  if (labels.length) await keepLabelled(plot, labels, FONT);
}

// A plot follows its box only after a delay, for which printing does not wait.
function layOutFor(isPrinting) {
  document.body.classList.toggle("printing", isPrinting);
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    Plotly.relayout(plot, { autosize: true });
  }
}
addEventListener("beforeprint", () => layOutFor(true));
addEventListener("afterprint", () => layOutFor(false));

(async () => {
  for (const plot of document.querySelectorAll(".plot")) {
    await draw(plot).catch(console.error);
    await new Promise((resume) => setTimeout(resume)); // Let the page paint and scroll.
  }
  document.body.dataset.drawn = "";
})();
