"""The steps of a backup, in the order in which they are sent."""

from ...common.nodes import Node
from ...runtime.model.messages import Call
from .. import scalars
from ..context import Context
from ..scalars import SpecMistakeError
from .calls import MAX_CALLS
from .conversations import Conversations


class BackupSteps:
    def __init__(self, context: Context, conversations: Conversations) -> None:
        self._conversations = conversations
        self.calls: list[Call] = []
        self.if_refused: dict[str, str] = {}
        """What the refusal of a request means, by its name, if the backup can do without it."""
        nodes = context.spec.lists["backup"]
        for node in nodes:
            with scalars.reported(context.report):
                self.calls += self._step(node)
        reads = any(conversations.messages[call.message].replies for call in self.calls)
        if self.calls and not reads and not context.report.findings:
            context.report.add(nodes[0], "no message of the backup has 'replies', so it reads nothing")

    def _step(self, node: Node) -> list[Call]:
        keys = scalars.mapping(node)
        message, calls = self._conversations.message(keys["message"]), self._conversations.calls(node)
        if "replies" not in self._conversations.keys_of(message) and "then" not in keys:
            remedy = "if it only prepares the device, give it 'replies: []'"
            raise SpecMistakeError(node, f"{message.name} has no 'replies', so it reads nothing; {remedy}")
        if message.overwrites and not message.replies:
            raise SpecMistakeError(node, f"{message.name} overwrites {message.overwrites}, which a backup must not")
        if "if_refused" in keys:
            if not any(self._conversations.messages[name].failure for name in message.replies):
                cause = f"no reply to {message.name} has 'failure', so none refuses it"
                raise SpecMistakeError(keys["if_refused"], cause)
            self.if_refused[message.name] = scalars.prose(keys, "if_refused")
        later = [
            call for step in (scalars.entries(keys["then"]) if "then" in keys else ()) for call in self._step(step)
        ]
        if len(calls) * (1 + len(later)) > MAX_CALLS:
            raise SpecMistakeError(node, f"this makes more than the limit of {MAX_CALLS} messages")
        return [one for call in calls for one in (call, *later)]
