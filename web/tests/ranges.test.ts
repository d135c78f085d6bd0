import { test } from "node:test";
import { serve, shows } from "./support";

const server = await serve();

test("the page opens inside the frame", async () => {
  const page = await server.open("/ranges");
  await shows(page.locator("nav [aria-current]"), /ranges/);
});
