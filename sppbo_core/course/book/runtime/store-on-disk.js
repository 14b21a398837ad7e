// On disk, Firefox gives each file a storage of its own. So there all pages use that of store.htm.
import { h } from "../../../views/shared/controls.js";
import { Store } from "./store.js";

/** Resolves to a stand-in for the Store in store.htm, or to null if that file does not answer. */
function inFrame(tell) {
  const frame = document.body.appendChild(
    h("iframe", { src: "store.htm", hidden: true, title: "Storage" }),
  );
  const asked = new Map();
  let count = 0;
  const call = (method) => (argument) =>
    new Promise((resolve) => {
      asked.set(++count, resolve);
      frame.contentWindow.postMessage({ number: count, method, argument }, "*");
    });
  return new Promise((resolve) => {
    frame.onload = () => setTimeout(() => resolve(null), 5000);
    addEventListener("message", ({ source, data }) => {
      if (source !== frame.contentWindow) return;
      if (data.news === "ready")
        return resolve(
          Object.fromEntries(
            ["read", "write", "books", "released"].map((method) => [method, call(method)]),
          ),
        );
      if (data.news) return tell(data.news);
      asked.get(data.number)(data.result);
      asked.delete(data.number);
    });
  });
}

/** The Store that suits this page. `tell` is as for `Store`. */
export async function openStore(tell) {
  const framed = location.protocol === "file:" ? await inFrame(tell) : null;
  if (framed && navigator.userAgent.includes("Gecko/")) return framed;
  // WebKit treats that frame as another site, and gives it no lasting storage. Work of format 1 may
  // still lie there, so it is read.
  return Object.assign(new Store(tell), framed && { released: framed.released });
}
