# The names that `catalog` exports. Programs may rely on each in every later release.

from .api.catalog import Catalog as Catalog
from .api.catalog import build as build
from .api.catalog import verify as verify
from .api.comparing import compare as compare
from .api.description import Description as Description
from .api.description import show as show
from .api.diagrams import hasse as hasse
from .api.enumeration import Census as Census
from .api.enumeration import ShardFolder as ShardFolder
from .api.enumeration import count_systems as count_systems
from .api.enumeration import enumerate_systems as enumerate_systems
from .api.enumeration import read_shards as read_shards
from .api.enumeration import signature_census as signature_census
from .api.enumeration import write_shards as write_shards
from .api.joint import JointSignature as JointSignature
from .api.joint import joint as joint
from .api.labelled import relation_table as relation_table
from .api.labelled import series_graph as series_graph
from .api.matches import Classes as Classes
from .api.matches import Matches as Matches
from .api.matches import SignatureClass as SignatureClass
from .api.parrondo import Pooling as Pooling
from .api.parrondo import parrondo as parrondo
from .api.system import System as System
from .api.system import parse as parse
from .errors import CatalogError as CatalogError
from .errors import InputError as InputError
from .errors import LimitError as LimitError
from .errors import MissingExtraError as MissingExtraError
from .errors import StorageError as StorageError
from .exact.claim import Claim as Claim
from .lifetimes.copula_formulas import Dependence as Dependence
from .lifetimes.copulas import Copula as Copula
from .lifetimes.distortion import Distortion as Distortion
from .orders.hasse import Hasse as Hasse
from .orders.hasse import Matrix as Matrix
from .orders.verdict import Comparison as Comparison
from .orders.verdict import Verdict as Verdict
from .systems.counts import MixedSystem as MixedSystem

__version__: str
