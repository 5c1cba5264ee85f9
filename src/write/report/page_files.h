// The texts of page.html, page.css and page.js.
#pragma once

extern const unsigned char TC_PAGE_HTML[], TC_PAGE_CSS[], TC_PAGE_JS[];
