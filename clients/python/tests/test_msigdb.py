import http.server
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from pathwayfit import run


def test_a_named_collection_brings_its_annotation(
    x: pd.DataFrame, y: np.ndarray, sets: dict[str, list[str]], monkeypatch: pytest.MonkeyPatch,
    capsys: pytest.CaptureFixture[str],
) -> None:
    ensembl = x.set_axis([f"ENSG{j:011}" for j in range(120)], axis=1)
    gmt = "".join("\t".join([name, "na", *genes]) + "\n" for name, genes in sets.items())
    chip = "Probe Set ID\tGene Symbol\n" + "".join(map("{}\t{}\n".format, ensembl.columns, x.columns))
    asked = []

    class Mirror(http.server.BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            asked.append(Path(self.path).name)
            self.send_response(200)
            self.end_headers()
            self.wfile.write((gmt if self.path.endswith(".gmt") else chip).encode())

    with http.server.HTTPServer(("127.0.0.1", 0), Mirror) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("PATHWAY_MSIGDB_URL", f"http://127.0.0.1:{server.server_port}")
        named, plain = run(ensembl, y, "msigdb:hallmark@2024.1", positive="case"), run(x, y, sets, positive="case")
        assert_frame_equal(named.findings, plain.findings)
        assert_frame_equal(named.predict(ensembl), plain.predict(x))
        server.shutdown()
    assert asked == ["h.all.v2024.1.Hs.symbols.gmt", "Human_Ensembl_Gene_ID_MSigDB.v2024.1.Hs.chip"]
    assert "Please cite" in capsys.readouterr().err
