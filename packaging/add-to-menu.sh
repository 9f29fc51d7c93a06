#!/bin/sh
# Put the bundle that this script lies in on the user's application menu. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
case $here in
*[\"\`\$\\%=]*)
    echo "A menu entry cannot name $here. Move the folder to a path without \" \` \$ \\ % or =." >&2
    exit 2
    ;;
esac
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp "$here/camstudio.svg" "$data/icons/hicolor/scalable/apps/"
{
    grep -v '^Exec=' "$here/camstudio.desktop"
    printf 'Exec="%s/camstudio" %%f\n' "$here"
} >"$data/applications/camstudio.desktop"
echo "Wrote $data/applications/camstudio.desktop."
