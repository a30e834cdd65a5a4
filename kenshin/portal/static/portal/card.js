// The card is typed into Stripe's frame and goes from there to Stripe. This page sees only an id.
(() => {
  const form = document.getElementById("card-form");
  const button = form.querySelector("button");
  const problem = document.getElementById("card-problem");
  const show = (message) => {
    problem.textContent = message || "";
    problem.hidden = !message;
  };
  if (!window.Stripe) return show(form.dataset.offline);

  const stripe = Stripe(form.dataset.key, { locale: document.documentElement.lang });
  const card = stripe.elements().create("card", { hidePostalCode: true, style: { base: { fontSize: "16px" } } });
  let ready = false;
  card.mount("#card");
  card.on("change", (event) => {
    ready = event?.complete !== false;
    show(event?.error?.message);
  });
  button.disabled = false;

  async function complete() {
    if (!ready) return form.dataset.incomplete;
    const body = new FormData(form);
    body.set("start", "1");
    if (form.elements.owed && "standIn" in form.dataset) {
      // localstripe's script cannot send a card with a payment, so the server is given the card's id to do that.
      const made = await stripe.createToken(card);
      if (made.error) return form.dataset.incomplete;
      body.set("stand_in_card", made.token.card.id);
    }
    const started = await (await fetch(location.pathname, { method: "POST", body })).json();
    if (started.error) return started.error;
    if (!started.done) {
      const details = { payment_method: { card } };
      const result = await (form.elements.owed
        ? stripe.confirmCardPayment(started.secret, details)
        : stripe.confirmCardSetup(started.secret, details));
      if (result.error) return result.error.message || form.dataset.offline;
    }
    form.elements.namedItem("id").value = started.id;
    form.submit();
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    button.disabled = true;
    const failure = await complete().catch(() => form.dataset.offline);
    show(failure);
    button.disabled = !failure;
  });
})();
