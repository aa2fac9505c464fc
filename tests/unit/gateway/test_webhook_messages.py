import json

import pytest
from pydantic import SecretStr

from slackwater.gateway.webhooks import body_of, headers_of, read_webhooks
from slackwater.results.base import Alert
from slackwater.values import InputError


def test_the_signature_is_that_of_the_example_in_the_standard_webhooks_libraries():
    secret = SecretStr("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw")
    headers = headers_of("msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, b'{"test": 2432232314}', secret)
    assert headers["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_a_name_becomes_no_mention_in_slack_and_stays_as_it_is_in_a_card():
    alert = Alert(id="1", kind="late", asset="<!channel> & co", at=0, message="overdue")
    body = json.loads(body_of("mill", alert, withdrawn=False, card=True))
    assert body["text"] == "mill · &lt;!channel&gt; &amp; co · late: overdue"
    [run] = body["attachments"][0]["content"]["body"][0]["inlines"]
    assert run == {"type": "TextRun", "text": "mill · <!channel> & co · late: overdue"}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{url: 'ftp://x/hunter2'}", r"hooks.yaml:2: webhooks\[0\].url: should be an address"),
        ("{url: 'http://x', secret: hunter2}", "secret: should have at least 16 bytes"),
        ("http://x/hunter2", "should be a mapping"),
    ],
)
def test_a_bad_webhook_is_refused_by_its_line_without_repeating_a_secret(tmp_path, entry, cause):
    (tmp_path / "hooks.yaml").write_text(f"webhooks:\n  - {entry}\n")
    with pytest.raises(InputError, match=cause) as refused:
        read_webhooks(tmp_path / "hooks.yaml")
    assert "hunter2" not in str(refused.value)
