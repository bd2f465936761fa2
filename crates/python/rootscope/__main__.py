"""What `rootscope query --scheduler` starts: a plan comes on the standard input, and its packed answer goes out.

With any exit code but 0, what goes out is the cause.
"""

import argparse
import contextlib
import sys

from ._native import Error, InputError


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m rootscope", description=__doc__)
    parser.add_argument("--scheduler", required=True, metavar="ADDRESS", help="such as tcp://host:8786")
    parser.add_argument("--keep-rows", action="store_true", help="for an unbinned fit")
    arguments = parser.parse_args()
    address = arguments.scheduler
    try:
        import distributed
    except ImportError:
        print(f"--scheduler needs Dask: {sys.executable} -m pip install distributed")
        return 1
    from ._cluster import run_on

    plan = sys.stdin.buffer.read().decode()
    try:
        # Dask draws its progress bar on the standard output.
        with contextlib.redirect_stdout(sys.stderr), distributed.Client(address) as client:
            if not client.nthreads():
                print(f"The scheduler at {address} has no workers yet. Waiting for one.")
            answer = run_on(client, plan, arguments.keep_rows, shows_progress=sys.stderr.isatty())
    except KeyboardInterrupt:
        return 130
    except Error as error:
        print(error)
        return 3 if isinstance(error, InputError) else 1
    except Exception as error:  # Dask has many kinds, and the command's user has no use for a traceback.
        print(f"The cluster at {address} failed: {type(error).__name__}: {error}")
        return 1
    sys.stdout.buffer.write(answer.pack())
    return 0


if __name__ == "__main__":
    sys.exit(main())
