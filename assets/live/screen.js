// What a phone's screen needs: to stay awake, and to keep the freeze above its keyboard.

/** Browsers allow this only on HTTPS and on the computer itself. They let go of the lock while the page is hidden. */
export function keepAwake() {
  const request = () => document.hidden || navigator.wakeLock?.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", request);
  addEventListener("click", request, { once: true }); // Safari wants a tap first.
  request();
}

/** Safari lays its keyboard over the page, where other browsers make the page shorter. */
export function stayAboveKeyboard() {
  const viewport = window.visualViewport;
  if (!viewport) return;
  const fit = () => {
    const isCovered = viewport.scale < 1.01 && viewport.height < document.documentElement.clientHeight - 1;
    document.body.style.top = isCovered ? `${viewport.offsetTop}px` : "";
    document.body.style.height = isCovered ? `${viewport.height}px` : "";
  };
  viewport.addEventListener("resize", fit);
  viewport.addEventListener("scroll", fit);
}
