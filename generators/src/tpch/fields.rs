//! The columns of each table. Addresses, phone numbers and comments come last, so that a program
//! which leaves them out finds the others in their places.

use tpchgen::generators::{Customer, LineItem, Nation, Order, Part, PartSupp, Region, Supplier};

use super::Relation;
use super::values::Field::{self, Date, Decimal, Integer, Text, Word};

/// Each column's name, and how to read it from a row of type `R`.
pub(super) type Fields<R> = [(&'static str, Field<R>)];

pub(super) const PART: &Fields<Part<'static>> = &[
    ("p_partkey", Integer(|row| row.p_partkey)),
    ("p_name", Text(|row| row.p_name.to_string())),
    ("p_mfgr", Text(|row| row.p_mfgr.to_string())),
    ("p_brand", Text(|row| row.p_brand.to_string())),
    ("p_type", Word(|row| row.p_type)),
    ("p_size", Integer(|row| row.p_size.into())),
    ("p_container", Word(|row| row.p_container)),
    ("p_retailprice", Decimal(|row| row.p_retailprice)),
    ("p_comment", Word(|row| row.p_comment)),
];

pub(super) const LINEITEM: &Fields<LineItem<'static>> = &[
    ("l_orderkey", Integer(|row| row.l_orderkey)),
    ("l_partkey", Integer(|row| row.l_partkey)),
    ("l_suppkey", Integer(|row| row.l_suppkey)),
    ("l_linenumber", Integer(|row| row.l_linenumber.into())),
    ("l_quantity", Integer(|row| row.l_quantity)),
    ("l_extendedprice", Decimal(|row| row.l_extendedprice)),
    ("l_discount", Decimal(|row| row.l_discount)),
    ("l_tax", Decimal(|row| row.l_tax)),
    ("l_returnflag", Word(|row| row.l_returnflag)),
    ("l_linestatus", Word(|row| row.l_linestatus)),
    ("l_shipdate", Date(|row| row.l_shipdate)),
    ("l_commitdate", Date(|row| row.l_commitdate)),
    ("l_receiptdate", Date(|row| row.l_receiptdate)),
    ("l_shipinstruct", Word(|row| row.l_shipinstruct)),
    ("l_shipmode", Word(|row| row.l_shipmode)),
    ("l_comment", Word(|row| row.l_comment)),
];

pub(super) const ORDERS: &Fields<Order<'static>> = &[
    ("o_orderkey", Integer(|row| row.o_orderkey)),
    ("o_custkey", Integer(|row| row.o_custkey)),
    ("o_orderstatus", Word(|row| row.o_orderstatus.as_str())),
    ("o_totalprice", Decimal(|row| row.o_totalprice)),
    ("o_orderdate", Date(|row| row.o_orderdate)),
    ("o_orderpriority", Word(|row| row.o_orderpriority)),
    ("o_clerk", Text(|row| row.o_clerk.to_string())),
    ("o_shippriority", Integer(|row| row.o_shippriority.into())),
    ("o_comment", Word(|row| row.o_comment)),
];

pub(super) const CUSTOMER: &Fields<Customer<'static>> = &[
    ("c_custkey", Integer(|row| row.c_custkey)),
    ("c_name", Text(|row| row.c_name.to_string())),
    ("c_nationkey", Integer(|row| row.c_nationkey)),
    ("c_acctbal", Decimal(|row| row.c_acctbal)),
    ("c_mktsegment", Word(|row| row.c_mktsegment)),
    ("c_address", Text(|row| row.c_address.to_string())),
    ("c_phone", Text(|row| row.c_phone.to_string())),
    ("c_comment", Word(|row| row.c_comment)),
];

pub(super) const SUPPLIER: &Fields<Supplier> = &[
    ("s_suppkey", Integer(|row| row.s_suppkey)),
    ("s_name", Text(|row| row.s_name.to_string())),
    ("s_nationkey", Integer(|row| row.s_nationkey)),
    ("s_acctbal", Decimal(|row| row.s_acctbal)),
    ("s_address", Text(|row| row.s_address.to_string())),
    ("s_phone", Text(|row| row.s_phone.to_string())),
    ("s_comment", Text(|row| row.s_comment.clone())),
];

pub(super) const PARTSUPP: &Fields<PartSupp<'static>> = &[
    ("ps_partkey", Integer(|row| row.ps_partkey)),
    ("ps_suppkey", Integer(|row| row.ps_suppkey)),
    ("ps_availqty", Integer(|row| row.ps_availqty.into())),
    ("ps_supplycost", Decimal(|row| row.ps_supplycost)),
    ("ps_comment", Word(|row| row.ps_comment)),
];

pub(super) const NATION: &Fields<Nation<'static>> = &[
    ("n_nationkey", Integer(|row| row.n_nationkey)),
    ("n_name", Word(|row| row.n_name)),
    ("n_regionkey", Integer(|row| row.n_regionkey)),
    ("n_comment", Word(|row| row.n_comment)),
];

pub(super) const REGION: &Fields<Region<'static>> = &[
    ("r_regionkey", Integer(|row| row.r_regionkey)),
    ("r_name", Word(|row| row.r_name)),
    ("r_comment", Word(|row| row.r_comment)),
];

impl Relation {
    /// The names of its columns, in their order.
    pub fn column_names(self) -> Vec<&'static str> {
        fn names<R>(fields: &Fields<R>) -> Vec<&'static str> {
            fields.iter().map(|&(name, _)| name).collect()
        }
        match self {
            Self::Part => names(PART),
            Self::Lineitem => names(LINEITEM),
            Self::Orders => names(ORDERS),
            Self::Customer => names(CUSTOMER),
            Self::Supplier => names(SUPPLIER),
            Self::Partsupp => names(PARTSUPP),
            Self::Nation => names(NATION),
            Self::Region => names(REGION),
        }
    }
}
