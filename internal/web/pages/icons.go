package pages

// icons holds the SVG path of each icon, drawn as strokes on a 24 by 24 grid.
var icons = map[string]string{
	"computer": "M5 6a1 1 0 0 1 1-1h12a1 1 0 0 1 1 1v9H5zM2.5 19h19",
	"phone":    "M7 5a2 2 0 0 1 2-2h6a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2H9a2 2 0 0 1-2-2zM11 17.5h2",
	"key":      "M12 15a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M11 11.8 19.5 4M16.5 7l3 3",
	"user":     "M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0M4.5 20c1-3.3 3.9-5 7.5-5s6.5 1.7 7.5 5",
	"building": "M5 21V4h10v17M15 10h4v11M3 21h18M8.5 8h3M8.5 12h3M8.5 16h3",
	"chart":    "M4 4v16h16M9 16v-5M13.5 16V7M18 16v-3",
	"list":     "M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1",
	"send":     "M20 4 3.5 10.5l7 3 3 7zM20 4l-9.5 9.5",
	"download": "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
	"close":    "M8 8l8 8M16 8l-8 8",
}
