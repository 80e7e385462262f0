"""What the running node shows of itself: parameters, topics, services and, through those, actions."""

import contextlib
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters
from rclpy.parameter import Parameter, parameter_value_to_python

from rig.client import Client, ros

from .commit import STORED

_NAME = "goal_reachability"
_WITH_EVERY_INPUT = {"start_source": "topic", "scan_topics": ["scan"], "cloud_topics": ["cloud"], "use_sim_time": True}


def facts(released: Path) -> set[str]:
    found: set[str] = set()
    with ros():
        with _running({}) as client:
            found |= {*_parameters(client), *_graph(client)}
        with _running(_WITH_EVERY_INPUT) as client:
            found |= {f"with every input, {fact}" for fact in set(_graph(client)) - found}
        for file in [*sorted(released.glob("config/*.yaml")), STORED / "nav2_params.yaml"]:
            with contextlib.suppress(TimeoutError), _running({}, ["--params-file", str(file)]) as client:
                found |= {f"{file.name}: {name} is {value}" for name, value in _values(client).items()}
                if client.process and "ignoring" not in client.process.log:
                    found.add(f"{file.name}: nothing is ignored")
    return found


@contextlib.contextmanager
def _running(parameters: Mapping[str, object], arguments: Sequence[str] = ()) -> Iterator[Client]:
    with contextlib.closing(Client()) as client:
        client.start(parameters, arguments)
        yield client


def _call(client: Client, kind: Any, service: str, **fields: object) -> Any:
    return client.result(client.connect(kind, f"{_NAME}/{service}").call_async(kind.Request(**fields)))


def _values(client: Client) -> dict[str, str]:
    names = _call(client, ListParameters, "list_parameters").result.names
    values = _call(client, GetParameters, "get_parameters", names=names).values
    return {
        name: f"{Parameter.Type(value.type).name.lower()} {json.dumps(parameter_value_to_python(value), default=list)}"
        for name, value in zip(names, values, strict=True)
    }


def _parameters(client: Client) -> Iterator[str]:
    values = _values(client)
    yield from (f"parameter {name}: {value}" for name, value in values.items())
    for described in _call(client, DescribeParameters, "describe_parameters", names=list(values)).descriptors:
        if not described.read_only:
            yield f"parameter {described.name}: can be set while running"


def _graph(client: Client) -> Iterator[str]:
    # The node reports once it has made all that it serves, and discovery tells of things in order.
    client.diagnostics()
    client.spin(1.0)
    graph, namespace = client.node, client.namespace
    for service, (kind, *_) in graph.get_service_names_and_types_by_node(_NAME, namespace):
        yield f"serves {service.removeprefix(f'{namespace}/')}: {kind}"
    ends = {"publishes": graph.get_publishers_info_by_topic, "takes": graph.get_subscriptions_info_by_topic}
    for topic, _ in graph.get_topic_names_and_types():
        for verb, find in ends.items():
            for end in find(topic):
                if (end.node_namespace, end.node_name) == (namespace, _NAME):
                    qos = f"{end.qos_profile.reliability.short_key}, {end.qos_profile.durability.short_key}"
                    yield f"{verb} {topic.removeprefix(f'{namespace}/')}: {end.topic_type}, {qos}"
