#!/bin/sh
# Puts PlantDrill in this user's applications menu. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
case $here in *[\"\`\$\\%]*)
    echo "A menu entry cannot point into $here. Move the folder to a path without \" \` \$ \\ or %." >&2
    exit 1
esac
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
mkdir -p "$menu"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/plantdrill.desktop"
    printf 'Exec="%s/plantdrill" %%f\nIcon=%s/plantdrill.png\n' "$here" "$here"
} >"$menu/plantdrill.desktop"
echo "PlantDrill is now in the applications menu. To take it out, delete $menu/plantdrill.desktop"
