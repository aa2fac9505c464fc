import json

PANEL = "Files"


def command() -> None:
    """Print the JSON Schema of a plant file, for editors."""
    from slackwater.files.schema import plant_schema

    print(json.dumps(plant_schema(), indent=1, ensure_ascii=False))
