"""Makes the folders and configuration files of the daemons and clients."""

import shutil
import textwrap

# The clients that leave root use the daemon's account, so that it can read their spool files.
USER = "clamav"


def new_folder(path):
    path.mkdir()
    shutil.chown(path, USER, USER)
    return path


def write_config(path, text):
    path.write_text(textwrap.dedent(text).lstrip())
    return path
