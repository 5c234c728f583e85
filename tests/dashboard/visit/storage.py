"""A plain stand-in for a tab's side of saved work. The browser tests cover the real one."""

from itertools import count


class Storage:
    def __init__(self):
        self.records, self.place, self._clock = {}, None, count(1)

    def serve(self, saver, **page):
        """Answer requests until the saver only waits for a change."""
        for _ in range(100):
            request = saver.next_request(**page)
            if request["do"] == "watch" and request["stamp"] == self._listing()["stamp"]:
                if record := saver.ledger.current.record:
                    self.place = {"id": record.id}
                return
            saver.take(getattr(self, request["do"])(request) | {"turn": request["turn"]})
        raise AssertionError("The saver never comes to rest.")

    def _listing(self):
        lines = list(self.records.values())
        return {"lines": lines, "stamp": repr([(line["id"], line["at"]) for line in lines])}

    def greet(self, _):
        contents = {id_: record["content"] for id_, record in self.records.items()}
        return self._listing() | {"tab": self.place, "recipes": contents}

    def watch(self, _):
        return self._listing()

    def pause(self, _):
        return {}

    spare = pause

    def load(self, request):
        return {"content": self.records[request["id"]]["content"]}

    def store(self, request):
        if request["replaces"]:
            self.records.pop(request["replaces"][0], None)
        self.records[request["record"]["id"]] = request["record"] | {"at": next(self._clock)}
        return self._listing() | {"stored": True}
