// Takes over each chart's camera button, to save the chart with the caption that ui.py put in its layout.
export default function captionCharts() {
  const [SCALE, WIDTH, SIDE, TITLE, LINE, FOOT] = [2, 900, 20, 56, 20, 58];
  const INK = "#1c2733";

  // On white, whatever the page's theme.
  function onPaper({ layout, offsetHeight }) {
    const copy = JSON.parse(JSON.stringify({ ...layout, template: {} }));
    for (const axis of ["xaxis", "yaxis"]) copy[axis] = { ...copy[axis], automargin: true };
    const size = { width: WIDTH - 2 * SIDE, height: Math.max(offsetHeight, 180) };
    const font = { family: "system-ui, sans-serif", size: 14, color: INK };
    return { ...copy, ...size, font, paper_bgcolor: "#fff", plot_bgcolor: "#fff" };
  }

  // The text as lines that fit the picture.
  function linesOf(text) {
    const context = document.createElement("canvas").getContext("2d");
    context.font = "14px system-ui, sans-serif";
    const lines = [];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && context.measureText(longer).width <= WIDTH - 2 * SIDE)
        lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  }

  async function save(chart) {
    const { title, about, caveat, credit, file } = chart.layout.meta;
    const lines = about.flatMap(linesOf);
    const head = TITLE + LINE * lines.length;
    const layout = onPaper(chart);
    const { width, height } = layout;
    const image = new Image();
    image.src = await window.Plotly.toImage({ data: chart.data, layout }, { width, height, scale: SCALE });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), {
      width: SCALE * WIDTH,
      height: SCALE * (head + height + FOOT),
    });
    const context = canvas.getContext("2d");
    context.fillStyle = "#fff";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(SCALE, SCALE);
    context.drawImage(image, SIDE, head, width, height);
    context.fillStyle = INK;
    for (const [text, y, font] of [
      [title, 32, "600 20px"],
      ...lines.map((line, n) => [line, TITLE + LINE * n, "14px"]),
      [caveat, head + height + 28, "13px"],
      [credit, head + height + 46, "11px"],
    ]) {
      context.font = `${font} system-ui, sans-serif`;
      context.fillText(text, SIDE, y, width);
    }
    Object.assign(document.createElement("a"), { href: canvas.toDataURL(), download: file }).click();
  }

  function onClick(event) {
    const chart = event.target.closest?.(".modebar-btn")?.closest(".js-plotly-plot");
    if (!chart?.layout.meta || !/^(Download|Baixar)/.test(event.target.closest(".modebar-btn").dataset.title))
      return;
    event.stopPropagation();
    save(chart);
  }

  document.removeEventListener("click", window.sgdcChartClick, true);
  window.sgdcChartClick = onClick;
  document.addEventListener("click", onClick, true);
}
