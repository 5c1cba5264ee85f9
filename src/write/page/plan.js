// Fills plan.html.
"use strict";

/** @type {PlanData} */
const planData = JSON.parse(byId("data").textContent ?? "");
// `split` writes the page under this name, beside the files that it links to.
const planSheet = new Sheet({ hasFiles: baseName(location.pathname) === "plan.html" });

document.title = `${baseName(planData.result.source.file)}: terracut plan`;
byId("sheet").hidden = false;
planSheet.show(planData);
planSheet.showOptions(planData, 0);
