import sys

state = "closed"
for line in sys.stdin:
    action, reply = line.strip(), "no"
    if action == "":  # An empty line resets, and is answered with an empty line.
        state, reply = "closed", ""
    elif action == "push" and state != "locked":
        state, reply = ("open", "opens") if state == "closed" else ("closed", "shuts")
    elif action == "key" and state != "open":
        state, reply = ("locked", "locks") if state == "closed" else ("closed", "unlocks")
    print(reply, flush=True)
