"""Runs the manual's pages whose commands read public instances."""

from manual import blocks, pages
from test_docs import RunsBlocks


class PublicInstances(RunsBlocks):
    def test_commands_run(self) -> None:
        for page in pages():
            if any("needs" in block.notes for block in blocks(page)):
                self.run_page(page, with_instances=True)
