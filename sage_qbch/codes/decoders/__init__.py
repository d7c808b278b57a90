"""The decoders that serve several families, and their names."""

from .algebraic import AlgebraicDecoder
from .collaborative import CollaborativeDecoder
from .erasures import ErrorErasureDecoder, GenericErrorErasureDecoder, IndependentRowsDecoder
from .lists import GuruswamiSudanDecoder
from .nearest import NearestDecoder, SyndromeDecoder
from .power import PowerDecoder
from .soft import ChaseDecoder, GeneralizedMinimumDistanceDecoder, OrderedStatisticsDecoder

EVERY_CODE: dict[str, type] = {
    "Algebraic": AlgebraicDecoder,
    "Nearest": NearestDecoder,
    "Syndrome": SyndromeDecoder,
    "ErrorErasure": GenericErrorErasureDecoder,
    "OrderedStatistics": OrderedStatisticsDecoder,
    "Chase": ChaseDecoder,
    "GeneralizedMinimumDistance": GeneralizedMinimumDistanceDecoder,
}

ROW_DECODERS: dict[str, type] = {
    "ErrorErasure": ErrorErasureDecoder,
    "IndependentRows": IndependentRowsDecoder,
    "Collaborative": CollaborativeDecoder,
    "Power": PowerDecoder,
    "GuruswamiSudan": GuruswamiSudanDecoder,
}

ALTERNANT_DECODERS: dict[str, type] = {
    "ErrorErasure": ErrorErasureDecoder,
    "Power": PowerDecoder,
    "GuruswamiSudan": GuruswamiSudanDecoder,
}
