// Fills the report's page.
"use strict";

/** @type {{notes: string[], parts: Part[]}} */
const reportData = JSON.parse(byId("data").textContent ?? "");

new Catalogue().show(reportData.parts);
fill(byId("left-out"), ...reportData.notes.map((note) => element("li", "", note)));
