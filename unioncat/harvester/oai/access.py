"""Which addresses a source that was entered through the web may lead to."""

from __future__ import annotations

import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import httpx

from unioncat.addresses import shown_mistyped
from unioncat.harvester.faults import HarvestError, NoAnswerError
from unioncat.messages import Message

_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")
# Older Python releases count these as global.
_SPECIAL = tuple(map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16", "3fff::/20")))


def check_public_url(url: str, allowed_networks: Sequence[str] = ()) -> None:
    """Raise HarvestError unless `url` is http(s) and its host resolves only to public or allowed addresses."""
    public_addresses(web_url(url).raw_host.decode(), allowed_networks)


def web_url(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text.strip())
        if url.scheme in ("http", "https") and url.host and 0 <= (url.port or 0) < 65536:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise HarvestError(Message("{text!r} is not an http or https address", text=shown_mistyped(text)[:200]))


def host_addresses(host: str) -> list[str]:
    """Return the host's IP addresses, in the order that the system prefers."""
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise NoAnswerError(Message("the host name {host} is not known", host=host)) from None
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


def public_addresses(host: str, allowed_networks: Sequence[str]) -> list[str]:
    """Return the host's IP addresses, or raise HarvestError if any of them is neither public nor allowed."""
    addresses = host_addresses(host)
    if not all(is_allowed(address, allowed_networks) for address in addresses):
        raise HarvestError(
            Message("{host} is not a public address, and the operator has not allowed its network", host=host)
        )
    return addresses


def is_allowed(text: str, allowed_networks: Sequence[str] = ()) -> bool:
    address = ip_address(text)
    if isinstance(address, IPv6Address) and (address.ipv4_mapped or address in _NAT64):
        address = IPv4Address(address.packed[-4:])
    try:
        if any(address in ip_network(network, strict=False) for network in allowed_networks):
            return True
    except ValueError as error:
        raise HarvestError(Message("the allowed networks are set wrongly: {cause}", cause=error)) from None
    if address.is_multicast or (address.version == 6 and address not in _GLOBAL_UNICAST):
        return False
    return address.is_global and not any(address in network for network in _SPECIAL)
