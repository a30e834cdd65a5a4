// The version's form without page loads. The server does all the work, and its buttons do the same with no script.
{
  const form = document.getElementById("version-form");
  const byId = (id) => document.getElementById(id);
  let timer, asking, brush = "";

  const ask = async (name, value) => {
    clearTimeout(timer);
    asking?.abort();
    asking = new AbortController();
    const body = new URLSearchParams(new FormData(form));
    body.set(name, value);
    const answer = await fetch(location.href, { method: "POST", body, signal: asking.signal });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!page.getElementById("sample-bill")) throw new Error("The answer is another page.");
    return page;
  };

  const show = (page, ...ids) => {
    for (const id of ids) byId(id).replaceWith(page.getElementById(id));
    offerBrush();
  };

  const offerBrush = () => {
    const select = byId("brush");
    if (!select) return;
    select.parentElement.hidden = false;
    select.value = brush;
    select.value = brush = select.value; // Empty if its band has gone.
    byId("draft-week").classList.toggle("t-painting", Boolean(brush));
  };

  const preview = async () => {
    try {
      show(await ask("preview", ""), "sample-bill", "draft-week");
    } catch (error) {
      if (error.name !== "AbortError") byId("update-sample").hidden = false; // The old bill stays dimmed.
    }
  };

  const rebuild = async (action) => {
    const sections = byId("sections");
    if (sections.inert) return;
    sections.inert = true; // What was typed now would be lost.
    try {
      const page = await ask("rebuild", action);
      for (const fold of sections.querySelectorAll("details")) page.getElementById(fold.id).open = fold.open;
      show(page, "sections", "sample-bill");
      focusAfter(...action.split(" "));
    } catch (error) {
      if (error.name === "AbortError") return;
      const button = Object.assign(document.createElement("button"), { name: "rebuild", value: action, hidden: true });
      form.appendChild(button).click();
    } finally {
      sections.inert = false;
    }
  };

  const focusAfter = (verb, target, index) => {
    const list = byId(`rows-${target}`);
    if (!list) return;
    const rows = [...list.querySelectorAll(":scope > .t-row")];
    const moved = rows[Number(index) + { up: -1, down: 1 }[verb]];
    const tools = moved?.lastElementChild;
    const next = verb === "add" ? rows.at(-1).querySelector("input:not([type=hidden]), select") : null;
    (next ?? tools?.querySelector(`[value^=${verb}]:enabled`) ?? tools?.querySelector(":enabled") ?? list.lastElementChild).focus();
  };

  form.addEventListener("input", ({ target }) => {
    if (target.id === "brush") {
      brush = target.value;
      offerBrush();
    } else if (target.closest("#sections, .t-asked")) {
      byId("sample-bill").setAttribute("aria-busy", "true");
      clearTimeout(timer);
      timer = setTimeout(preview, 350);
    }
  });

  form.addEventListener("click", (event) => {
    const button = event.target.closest("#sections button[name=rebuild]");
    if (!button) return;
    event.preventDefault();
    if (!button.value.startsWith("add")) brush = ""; // It names a row by its position.
    rebuild(button.value);
  });

  form.addEventListener("pointerdown", (down) => {
    const row = down.target.closest(".t-painting tbody tr");
    if (!row || down.button) return;
    const { right, top, height } = row.getBoundingClientRect();
    const left = row.cells[1].getBoundingClientRect().left, width = (right - left) / 48;
    const slotAt = ({ clientX }) => Math.max(0, Math.min(47, Math.floor((clientX - left) / width)));
    const first = slotAt(down), stroke = document.body.appendChild(document.createElement("div"));
    const draw = (event) => {
      const from = Math.min(first, slotAt(event)), slots = Math.abs(first - slotAt(event)) + 1;
      const box = { left: left + from * width, width: slots * width, top, height };
      for (const side in box) stroke.style[side] = `${box[side]}px`;
    };
    const done = new AbortController();
    const finish = (event) => {
      done.abort();
      stroke.remove();
      if (event.type === "pointerup") rebuild(`paint ${brush} ${first} ${slotAt(event)}`);
    };
    stroke.className = "t-stroke";
    draw(down);
    addEventListener("pointermove", draw, { signal: done.signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, finish, { signal: done.signal });
  });

  byId("update-sample").hidden = true;
  offerBrush();
}
