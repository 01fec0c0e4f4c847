"""rspamd, with only its antivirus module."""

import contextlib
import json

from .files import USER, write_config
from .processes import TIMEOUT_SECONDS, Failure, Server, connect, output_of


@contextlib.contextmanager
def start(daemon, folder):
    socket = folder / "rspamd.sock"
    # Compiling the real list of public suffixes takes many seconds.
    suffixes = write_config(folder / "suffixes.dat", "org\n")
    config = write_config(
        folder / "rspamd.conf",
        f"""
        options {{
          filters = "";
          tempdir = "{folder}";
          hs_cache_dir = "{folder}";
          url_tld = "{suffixes}";
          disable_hyperscan = true;
          task_timeout = {TIMEOUT_SECONDS}s;
          dns {{ nameserver = ["127.0.0.1"]; }}
        }}
        lang_detection {{ languages = "{folder}/no-languages"; }}
        logging {{ type = "console"; level = "info"; }}
        actions {{ reject = 15; }}
        modules {{ path = "$PLUGINSDIR/antivirus.lua"; }}
        worker "normal" {{ bind_socket = "{socket}"; count = 1; }}
        antivirus {{
          clamav {{
            type = "clamav";
            symbol = "CLAM_VIRUS";
            servers = "{daemon.socket}";
            timeout = {TIMEOUT_SECONDS / 2};
          }}
        }}
        """,
    )

    def outcome(item):
        client = ["rspamc", "--connect", socket, "--timeout", str(TIMEOUT_SECONDS), "--json"]
        output = output_of(*client, input=item.mail)
        try:
            symbols = json.loads(output)["symbols"]
        except (ValueError, KeyError):
            raise Failure(f"rspamc gave no symbols:\n{output}") from None
        described = [
            f"{name} ({', '.join(sorted(symbol.get('options', [])))})"
            for name, symbol in sorted(symbols.items())
        ]
        return ", ".join(described) or "no symbol"

    command = ["rspamd", "--no-fork", "--config", config, "--user", USER, "--group", USER]
    command += [f"--var={name}={folder}" for name in ("DBDIR", "RUNDIR", "LOGDIR", "LOCAL_CONFDIR")]
    with Server(folder, *command) as server:
        server.wait_until(lambda: _answers(socket))
        yield outcome


def _answers(socket):
    with connect(socket) as connection:
        connection.sendall(b"GET /ping HTTP/1.0\r\n\r\n")
        return bool(connection.recv(1024))
