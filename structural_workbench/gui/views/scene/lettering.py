"""Text and legends as images. Qt draws every script on every host, which Coin's fonts do not."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from pivy import coin

from structural_workbench.gui.compat import Qt, QtCore, QtGui
from structural_workbench.gui.views import palette
from structural_workbench.gui.views.picture import Legend, Picture

TEXT_HEIGHT = 16
_MARGIN, _PADDING, _LINE, _BAND, _WIDEST = 8, 9, 18, 19, 460


@lru_cache
def _font(size: int = 12, bold: bool = False) -> Any:
    font = QtGui.QFont(QtGui.QApplication.font())
    font.setPixelSize(size)
    font.setBold(bold)
    font.setStyleStrategy(QtGui.QFont.NoSubpixelAntialias)
    return font


def _width(text: str, font: Any) -> int:
    return QtGui.QFontMetrics(font).horizontalAdvance(text)


def label_size(text: str) -> tuple[int, int]:
    lines = text.split("\n")
    return max(_width(line, _font()) for line in lines) + 8, TEXT_HEIGHT * len(lines)


def _canvas(width: int, height: int, density: float) -> tuple[Any, Any]:
    size = round(width * density), round(height * density)
    image = QtGui.QImage(*size, QtGui.QImage.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(0)
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    return image, painter


def _colour(role: str, dark: bool, alpha: int = 255) -> Any:
    colour = QtGui.QColor(palette.colour(role, dark))
    colour.setAlpha(alpha)
    return colour


def _node(image: Any) -> Any:
    upwards = image.convertToFormat(QtGui.QImage.Format_RGBA8888).mirrored()
    node = coin.SoImage()
    size = coin.SbVec2s(upwards.width(), upwards.height())
    node.image.setValue(size, 4, bytes(upwards.constBits()))
    return node


@lru_cache(2000)
def label_image(text: str, role: str, boxed: bool, dark: bool, density: float) -> Any:
    width, height = label_size(text)
    image, painter = _canvas(width, height, density)
    box = QtCore.QRectF(0.5, 0.5, width - 1, height - 1)
    painter.setPen(QtGui.QPen(_colour(role, dark)) if boxed else QtGui.QPen(Qt.NoPen))
    painter.setBrush(_colour("paper", dark, 240 if boxed else 210))
    painter.drawRoundedRect(box, 3, 3)
    painter.setFont(_font())
    painter.setPen(_colour(role, dark))
    painter.drawText(box, Qt.AlignCenter, text)
    painter.end()
    node = _node(image)
    node.horAlignment, node.vertAlignment = coin.SoImage.CENTER, coin.SoImage.HALF
    return node


def _rows(picture: Picture) -> list[tuple[str, Any, bool]]:
    """Each line of a card, with its font and whether it is an alert."""
    rows = [(text, _font(13, True), True) for text in picture.alerts]
    rows += [(text, _font(13, True), False) for text in picture.caption[:1]]
    rows += [(text, _font(), False) for text in picture.caption[1:]]
    return [
        (QtGui.QFontMetrics(font).elidedText(text, Qt.ElideMiddle, _WIDEST), font, is_alert)
        for text, font, is_alert in rows
    ]


def card_boxes(pictures: Sequence[Picture]) -> list[tuple[int, int, int, int]]:
    """Left, top, width and height of each picture's caption and then of its legend."""
    boxes, top = [], _MARGIN
    for picture in pictures:
        rows, legend = _rows(picture), picture.legend
        sizes = [(max(_width(text, font) for text, font, _ in rows), _LINE * len(rows))]
        if legend:
            widest = max(26 + _width(tick, _font()) for tick in legend.ticks)
            widest = max(widest, _width(legend.title, _font(12, True)))
            sizes.append((widest, _LINE + _BAND * len(legend.ticks)))
        for width, height in sizes:
            boxes.append((_MARGIN, top, width + 2 * _PADDING, height + _PADDING))
            top += height + _PADDING + 6
    return boxes


def cards_image(pictures: Sequence[Picture], dark: bool, density: float) -> Any:
    """The captions and legends of a view, one below the other, to hang from its top left."""
    boxes = card_boxes(pictures)
    size = max(box[0] + box[2] for box in boxes) + 1, boxes[-1][1] + boxes[-1][3] + 1
    image, painter = _canvas(*size, density)
    painter.setPen(_colour("ghost", dark, 120))
    painter.setBrush(_colour("paper", dark, 225))
    for box in boxes:
        painter.drawRoundedRect(QtCore.QRectF(*box).translated(0.5, 0.5), 4, 4)
    remaining = iter(boxes)
    for picture in pictures:
        _paint_caption(painter, picture, next(remaining), dark)
        if picture.legend:
            _paint_legend(painter, picture.legend, next(remaining), dark)
    painter.end()
    node = _node(image)
    node.horAlignment, node.vertAlignment = coin.SoImage.LEFT, coin.SoImage.TOP
    return node


def _write(painter: Any, left: float, top: float, text: str) -> None:
    painter.drawText(QtCore.QRectF(left, top, 2 * _WIDEST, _LINE), Qt.AlignVCenter, text)


def _paint_caption(painter: Any, picture: Picture, box: tuple[int, ...], dark: bool) -> None:
    left, top, width, _ = box
    for number, (text, font, is_alert) in enumerate(_rows(picture)):
        level = top + _PADDING // 2 + 1 + number * _LINE
        if is_alert:
            painter.fillRect(left + 3, level - 1, width - 5, _LINE, _colour("alert", dark))
        painter.setFont(font)
        painter.setPen(QtGui.QColor("white") if is_alert else _colour("text", dark))
        _write(painter, left + _PADDING, level, text)


def _paint_legend(painter: Any, legend: Legend, box: tuple[int, ...], dark: bool) -> None:
    left, top = box[0] + _PADDING, box[1] + _PADDING // 2
    painter.setPen(_colour("text", dark))
    painter.setFont(_font(12, True))
    _write(painter, left, top, legend.title)
    painter.setFont(_font())
    for number, code in enumerate(reversed(legend.colours)):
        level = top + _LINE + _LINE // 2 + number * _BAND
        painter.fillRect(left, level, 18, _BAND, QtGui.QColor(code))
    for number, tick in enumerate(reversed(legend.ticks)):
        _write(painter, left + 26, top + _LINE + number * _BAND, tick)
