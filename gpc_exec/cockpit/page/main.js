// Each module draws the panels that it names, and sends its own requests. This only loads them.

import "./panels/autopilot.js";
import "./panels/checklist.js";
import "./panels/computers.js";
import "./panels/debrief.js";
import "./panels/events.js";
import "./panels/flight.js";
import "./panels/logs.js";
import "./panels/plot.js";
import "./panels/readouts.js";
import "./panels/screen.js";
import "./panels/time.js";
import "./inputs/gamepad.js";
import "./inputs/keyboard.js";
import "./inputs/keypad.js";
import "./inputs/pads.js";
import "./views/camera.js";
import "./views/window.js";
import { connect } from "./link.js";

connect();
