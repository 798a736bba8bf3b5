// Follows each file that the server is making, and saves it once it is done. No run is involved.

function showBox(holder) {
  const box = Object.assign(document.createElement("div"), { className: "sgdc download", role: "status" });
  holder.append(box);
  return box;
}

function saveAs(name, blob) {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(blob),
  });
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

// Gives the notices on the file.
async function fetchFile(url, bar) {
  for (;;) {
    const { share, name, notices } = await (await fetch(url)).json();
    if (share) bar.value = share;
    if (!notices) continue;
    const blob = await (await fetch(`${url}/file`)).blob();
    if (name) saveAs(name, blob);
    return notices;
  }
}

async function follow(url, holder, words) {
  const box = showBox(holder);
  const bar = document.createElement("progress");
  box.append(words.preparing, bar);
  const notices = await fetchFile(url, bar).catch(() => [words.lost]);
  const close = Object.assign(document.createElement("button"), {
    textContent: words.close,
    onclick: () => box.remove(),
  });
  box.replaceChildren(notices.join(" "), close);
  box.role = "alert";
  if (!notices.length) box.remove();
}

export default function followDownloads({ data: { urls, words }, parentElement }) {
  window.sgdcDownloads ??= new Set();
  for (const url of urls.filter((each) => !window.sgdcDownloads.has(each))) {
    window.sgdcDownloads.add(url);
    follow(new URL(url, location), parentElement, words);
  }
}
