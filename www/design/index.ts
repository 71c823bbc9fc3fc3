import "./fonts.ts";
import "./tokens.css";
import "./base.css";
import "./controls.css";
import "./panels.css";
