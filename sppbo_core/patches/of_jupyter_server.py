"""JupyterLab's connection to a kernel, made fit for sixty frames a second. `sppbo lab` uses it.

With a server that we do not know, `sppbo lab` leaves it out, and views answer a little later.
"""

import json
from collections import deque
from typing import Any

from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

from . import VIEW_ID_PREFIX

# The ids of the latest messages to our views. All connections share them, since a kernel tells
# every tab that it is busy, whichever has asked.
_REQUESTS: deque[str] = deque(maxlen=1000)


class Connection(ZMQChannelsWebsocketConnection):
    def connect(self) -> Any:
        # Or TCP would hold each frame back, until the browser has confirmed the message before it.
        self.websocket_handler.set_nodelay(True)
        return super().connect()

    def handle_incoming_message(self, incoming_msg: Any) -> None:
        """Note which messages go to a view."""
        if isinstance(incoming_msg, str):
            message = json.loads(incoming_msg)
            _note(message.get("header", {}), message.get("content", {}))
        elif self.subprotocol == "v1.kernel.websocket.jupyter.org":
            _, (header, _, _, content, *_) = deserialize_msg_from_ws_v1(incoming_msg)
            _note(json.loads(header), json.loads(content))
        super().handle_incoming_message(incoming_msg)

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        """Do not tell that a view keeps the kernel busy. Each frame would redraw the toolbars."""
        _, (_, _, parent, _, content, *_) = self.session.feed_identities(outgoing_msg)
        # The length comes first, so that a large output is not unpacked for nothing.
        is_busy = len(content) < 40 and self.session.unpack(content) == {"execution_state": "busy"}
        if is_busy and self.session.unpack(parent).get("msg_id") in _REQUESTS:
            return
        super().handle_outgoing_message(stream, outgoing_msg)


def _note(header: dict[str, Any], content: dict[str, Any]) -> None:
    if header.get("msg_type") == "comm_msg" and content["comm_id"].startswith(VIEW_ID_PREFIX):
        _REQUESTS.append(header["msg_id"])
