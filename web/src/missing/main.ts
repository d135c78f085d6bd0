// What an unknown address shows.

import "./style.css";
import { find } from "../common/dom";

find("#address", HTMLElement).textContent = location.pathname;
