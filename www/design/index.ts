import "@fontsource-variable/atkinson-hyperlegible-next/wght.css";
import "@fontsource/fraunces/latin-600.css";
import "./tokens.css";
import "./base.css";
import "./controls.css";
import "./panels.css";
