import { fragmentOf } from "../address/address.ts";
import { shown, view } from "../address/choices.ts";
import { openView, viewAddress } from "../address/open.ts";
import logo from "../design/logo.svg";
import { SaveDialogButton } from "../saving/SaveDialog.tsx";
import { showDialog } from "../ui/dialogs.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { modeOf, VIEWS } from "../views/index.ts";
import { switchTheme } from "./actions.ts";
import { LinkToCopy } from "./LinkToCopy.tsx";
import { copyLink, linkWasCopied } from "./link.ts";

function ViewLink({ label }: { label: string }) {
  const [name, isCurrent] = [VIEWS[label][0].names[0], modeOf(view.value).modes === VIEWS[label]];
  const open = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openView(name);
  };
  return (
    <a href={fragmentOf(viewAddress(name))} aria-current={isCurrent ? "page" : undefined} onClick={open}>
      {label}
    </a>
  );
}

export function Header() {
  const name = (
    <>
      <img src={logo} alt="" />
      AdvIR Lab
    </>
  );
  return (
    <header class="masthead">
      <h1>
        {shown("views") ? (
          <a href="#top" title="To the front page">
            {name}
          </a>
        ) : (
          name
        )}
      </h1>
      {shown("views") && (
        <nav aria-label="Views">
          {Object.keys(VIEWS).map((label) => (
            <ViewLink key={label} label={label} />
          ))}
        </nav>
      )}
      <div class="tools">
        {shown("lessons") && (
          <button type="button" class="primary" onClick={() => showDialog("lessons")}>
            Lessons
          </button>
        )}
        <button type="button" class="quiet" aria-label="Copy link" title="Copy link" onClick={copyLink}>
          <Icon name="link" />
        </button>
        <SaveDialogButton />
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        <IconButton icon="help" label="Help and shortcuts" onClick={() => showDialog("help")} />
        <span class="toast" role="status">
          {linkWasCopied.value && "Link copied"}
        </span>
      </div>
      <LinkToCopy />
    </header>
  );
}
